package api

import (
	"net/http"
	"strconv"

	"github.com/recalled/recalled/audit"
)

// A write's reply is built inside withBody and sent outside it, so that a slow reader does not hold up others' turns.

func (a *api) createEvent(c *call) error {
	status, reply := http.StatusCreated, append(make([]byte, 0, audit.TypicalEventBytes), `{"data":`...)
	err := a.withBody(c, maxBodyBytes, func(body []byte) error {
		draft, warnings, err := audit.DecodeDraft(body)
		if err != nil {
			return err
		}
		if key := c.r.Header.Get("Idempotency-Key"); key != "" {
			if draft.IdempotencyKey != "" && draft.IdempotencyKey != key {
				return audit.Invalid("idempotency_key", "differs from the Idempotency-Key header")
			}
			draft.IdempotencyKey = key
		}
		recorded, err := a.Ledger.Append(c.access, draft)
		if err != nil {
			return err
		}
		if recorded.Replayed {
			status = http.StatusOK
		}
		reply = endWithWarnings(recorded.AppendJSON(reply), warnings)
		return nil
	})
	if err == nil {
		writeRaw(c.w, status, reply)
	}
	return err
}

func (a *api) createBatch(c *call) error {
	status, reply := http.StatusCreated, []byte(nil)
	err := a.withBody(c, audit.MaxBatchBytes, func(body []byte) error {
		drafts, warnings, err := audit.DecodeBatch(body)
		if err != nil {
			return err
		}
		spreadKey(c.r.Header.Get("Idempotency-Key"), drafts)
		recorded, err := a.Ledger.AppendBatch(c.access, drafts)
		if err != nil {
			return err
		}
		replayed := 0
		reply = audit.AppendEvents([]byte(`{"data":`), len(recorded), func(i int) *audit.Event {
			if recorded[i].Replayed {
				replayed++
			}
			return recorded[i].Event
		})
		if replayed == len(recorded) {
			status = http.StatusOK
		}
		reply = endWithWarnings(append(reply, `,"replayed":`+strconv.Itoa(replayed)...), warnings)
		return nil
	})
	if err == nil {
		writeRaw(c.w, status, reply)
	}
	return err
}

// spreadKey makes a batch's Idempotency-Key header cover each event that has no key of its own.
func spreadKey(key string, drafts []audit.Draft) {
	for i := range drafts {
		if key != "" && drafts[i].IdempotencyKey == "" {
			drafts[i].IdempotencyKey = key + "#" + strconv.Itoa(i)
		}
	}
}

func endWithWarnings(b []byte, warnings []string) []byte {
	separator := `,"warnings":[`
	for _, warning := range warnings {
		b = audit.AppendText(b, separator, warning)
		separator = ","
	}
	if len(warnings) > 0 {
		b = append(b, ']')
	}
	return append(b, "}\n"...)
}
