package deliver

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/ids"
)

const (
	maxReplyBytes = 4096
	maxRetryAfter = 24 * time.Hour
	userAgent     = "Recalled-Webhooks/1.0"
)

// sender makes the requests of one destination.
type sender struct {
	settings
	destinationID string
	client        *http.Client
}

func (s *Service) newSender(destinationID string, settings settings) *sender {
	scheme, _, _ := strings.Cut(settings.URL, ":")
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if settings.CA != "" {
		config.RootCAs = x509.NewCertPool()
		config.RootCAs.AppendCertsFromPEM([]byte(settings.CA))
	}
	// There is no proxy, which would connect on the server's behalf to where the guard cannot see.
	transport := &http.Transport{
		DialContext: func(ctx context.Context, _, hostPort string) (net.Conn, error) {
			return s.Guard.Connect(ctx, scheme, hostPort)
		},
		TLSClientConfig: config, TLSHandshakeTimeout: s.Timeout, IdleConnTimeout: 30 * time.Second,
		MaxResponseHeaderBytes: 32 << 10, DisableCompression: true,
	}
	noRedirects := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &sender{settings, destinationID, &http.Client{Transport: transport, Timeout: s.Timeout, CheckRedirect: noRedirects}}
}

// answer is what came of one request.
type answer struct {
	id string
	// status is 0 if there was no reply.
	status     int
	outcome    string
	reply      []byte
	retryAfter time.Duration
	took       time.Duration
}

func (a *answer) ok() bool { return a.status >= http.StatusOK && a.status < http.StatusMultipleChoices }

func (a *answer) mayPass() bool {
	return a.status == 0 || a.status == http.StatusRequestTimeout || a.status == http.StatusTooManyRequests || a.status >= http.StatusInternalServerError
}

func (s *sender) sendWebhook(ctx context.Context, kind string, event audit.Event, now audit.Time) answer {
	id := ids.New("whd")
	event.Hash = "sha256:" + event.Hash
	body := audit.AppendText(audit.AppendText(nil, `{"id":`, id), `,"type":`, kind)
	body = audit.AppendText(audit.AppendTime(body, `,"createdAt":`, &now), `,"projectId":`, event.ProjectID)
	body = append(event.AppendJSON(append(body, `,"event":`...)), '}')

	timestamp := strconv.FormatInt(now.UTC().Unix(), 10)
	mac := hmac.New(sha256.New, []byte(s.Secret))
	mac.Write([]byte(timestamp + "."))
	mac.Write(body)
	return s.post(ctx, id, body, now, map[string]string{
		"Content-Type": "application/json", "X-Recalled-Timestamp": timestamp, "X-Recalled-Signature": "v1=" + hex.EncodeToString(mac.Sum(nil)),
		"X-Recalled-Event-Id": event.ID, "X-Recalled-Delivery-Id": id,
	})
}

// sendBatch sends as many of the events as fit, and returns how many that was.
func (s *sender) sendBatch(ctx context.Context, events []*audit.Event, now audit.Time) (answer, int) {
	v := vendors[s.Type]
	body, count := v.encode(events, &s.Spec, now)
	var compressed bytes.Buffer
	compressor, _ := gzip.NewWriterLevel(&compressed, gzip.BestSpeed) // The level is valid, and the buffer cannot fail.
	_, _ = compressor.Write(body)
	_ = compressor.Close()

	headers := map[string]string{"Content-Type": v.contentType, "Content-Encoding": "gzip"}
	if s.Token != "" && v.tokenHeader != "" {
		headers[v.tokenHeader] = v.tokenPrefix + s.Token
	}
	if s.Type == Splunk {
		headers["X-Splunk-Request-Channel"] = uuid.NewSHA1(uuid.NameSpaceURL, []byte(s.destinationID)).String()
	}
	return s.post(ctx, ids.New("whd"), compressed.Bytes(), now, headers), count
}

// post sends a body with the owner's headers and then its own, which win.
func (s *sender) post(ctx context.Context, id string, body []byte, now audit.Time, headers map[string]string) answer {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, s.URL, bytes.NewReader(body))
	if err != nil {
		return answer{id: id, outcome: describe(err)}
	}
	for _, set := range []map[string]string{s.Headers, headers, {"User-Agent": userAgent}} {
		for name, value := range set {
			request.Header.Set(name, value)
		}
	}
	began := time.Now()
	response, err := s.client.Do(request)
	if err != nil {
		return answer{id: id, outcome: describe(err), took: time.Since(began)}
	}
	defer response.Body.Close()
	reply, _ := io.ReadAll(io.LimitReader(response.Body, maxReplyBytes)) // The status stands even if the body is cut.
	outcome := strings.TrimSpace(strconv.Itoa(response.StatusCode) + " " + http.StatusText(response.StatusCode))
	return answer{id, response.StatusCode, outcome, reply, retryAfter(response.Header.Get("Retry-After"), now), time.Since(began)}
}

// describe leaves out the URL, which may be the credential.
func describe(err error) string {
	if failure, ok := errors.AsType[*url.Error](err); ok {
		if err = failure.Err; failure.Timeout() {
			return "timed out"
		}
	}
	return audit.Cut(err.Error(), 300)
}

func retryAfter(header string, now audit.Time) (wait time.Duration) {
	if seconds, err := strconv.ParseInt(header, 10, 32); err == nil {
		wait = time.Duration(seconds) * time.Second
	} else if until, err := http.ParseTime(header); err == nil {
		wait = until.Sub(now.UTC())
	}
	return min(max(wait, 0), maxRetryAfter)
}
