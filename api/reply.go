package api

import (
	"encoding/json"
	"net/http"
	"strconv"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/request"
)

const jsonType = "application/json; charset=utf-8"

func writeError(w http.ResponseWriter, r *http.Request, err error) {
	shown := request.Fail(r.Context(), err)
	switch shown.Code.Status() {
	case http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", "Bearer")
	}
	writeJSON(w, shown.Code.Status(), map[string]*audit.Error{"error": shown})
}

// writeData replies with one thing, or passes on the error of getting it.
func writeData[Data any](c *call, status int, data Data, err error) error {
	if err == nil {
		writeJSON(c.w, status, map[string]Data{"data": data})
	}
	return err
}

func writeJSON[Body any](w http.ResponseWriter, status int, body Body) {
	w.Header().Set("Content-Type", jsonType)
	w.WriteHeader(status)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // Metadata goes out byte for byte.
	_ = encoder.Encode(body)     // It fails only when the client has gone.
}

// writeRaw sends JSON that was built by hand, as events are for speed.
func writeRaw(w http.ResponseWriter, status int, body []byte) {
	w.Header().Set("Content-Type", jsonType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	w.WriteHeader(status)
	_, _ = w.Write(body) // It fails only when the client has gone.
}
