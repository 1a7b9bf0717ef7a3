package client

import (
	"context"
	"fmt"

	"github.com/recalled/recalled/proof"
)

// Witness is what a monitor remembers between looks at a log. Keep it where the server cannot write.
type Witness struct {
	// Keys are the public keys trusted. If there are none at the first look, the server's are taken on trust.
	Keys []string `json:"keys"`
	// Checkpoint is the last signed note seen, or "".
	Checkpoint string `json:"checkpoint"`
}

// Alarm means that the log is not an extension of what the witness saw, or is not signed as it was.
type Alarm struct{ Cause error }

func (a *Alarm) Error() string { return a.Cause.Error() }

// Watch checks that the log has only grown since w saw it, and returns what to remember next.
func (c *Client) Watch(ctx context.Context, w Witness) (Witness, proof.Checkpoint, error) {
	signed, err := c.Checkpoint(ctx)
	if err != nil {
		return w, proof.Checkpoint{}, err
	}
	listed, err := c.SigningKeys(ctx)
	if err != nil {
		return w, proof.Checkpoint{}, err
	}
	next := Witness{Keys: w.Keys, Checkpoint: signed.Checkpoint}
	for _, key := range listed {
		if len(w.Keys) == 0 {
			next.Keys = append(next.Keys, key.Key)
		}
	}
	keys, err := proof.ParseKeys(next.Keys...)
	if err != nil {
		return w, proof.Checkpoint{}, invalid(err.Error())
	}
	latest, err := proof.OpenCheckpoint(signed.Checkpoint, keys)
	if err != nil {
		return w, latest, &Alarm{err}
	}
	if w.Checkpoint != "" {
		if err := c.checkGrowth(ctx, w.Checkpoint, latest, keys); err != nil {
			return w, latest, err
		}
	}
	return next, latest, nil
}

func (c *Client) checkGrowth(ctx context.Context, remembered string, latest proof.Checkpoint, keys proof.Keys) error {
	earlier, err := proof.OpenCheckpoint(remembered, keys)
	if err != nil {
		return &Alarm{fmt.Errorf("the remembered checkpoint cannot be read: %w", err)}
	}
	if earlier.Log == latest.Log && earlier.Size == 0 {
		return nil
	}
	var path []proof.Hash
	if earlier.Log == latest.Log && earlier.Size < latest.Size {
		if path, err = c.Consistency(ctx, earlier.Size, latest.Size); err != nil {
			return err
		}
	}
	if err := latest.CheckExtends(earlier, path); err != nil {
		return &Alarm{err}
	}
	return nil
}
