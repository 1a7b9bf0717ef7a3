FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /out/recalled ./cmd/recalled && mkdir /out/data /out/tmp

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/recalled /usr/local/bin/recalled
COPY --from=build --chown=65532:65532 /out/data /data
COPY --from=build --chown=65532:65532 /out/tmp /tmp
USER 65532:65532
ENV PATH=/usr/local/bin RECALLED_ADDR=:8080 RECALLED_DATA_DIR=/data
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["recalled"]
CMD ["serve"]
