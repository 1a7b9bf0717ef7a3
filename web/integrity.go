package web

import (
	"cmp"
	"context"
	"sync"

	"golang.org/x/sync/singleflight"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/ledger"
	"github.com/recalled/recalled/views"
)

// verifications are those running on this server, by project. Their outcomes are in the database, for every server to see.
type verifications struct {
	running singleflight.Group

	mu       sync.Mutex
	progress map[string]views.Progress
}

// of returns the zero Progress for a verification that is running elsewhere, or not at all.
func (vs *verifications) of(projectID string) (views.Progress, bool) {
	vs.mu.Lock()
	defer vs.mu.Unlock()
	progress, here := vs.progress[projectID]
	return progress, here
}

func (vs *verifications) report(projectID string, progress *views.Progress) {
	vs.mu.Lock()
	defer vs.mu.Unlock()
	if progress == nil {
		delete(vs.progress, projectID)
		return
	}
	vs.progress[projectID] = *progress
}

// verify answers when the check ends. Those who ask meanwhile share it, and it carries on if they leave.
func (d *dashboard) verify(v *visit) error {
	id := v.Access.Project.ID
	_, err, _ := d.verifications.running.Do(id, func() (any, error) {
		report := func(checked, size int64) { d.verifications.report(id, &views.Progress{Checked: checked, Size: size}) }
		report(0, 0)
		defer d.verifications.report(id, nil)
		return d.Ledger.Verify(context.WithoutCancel(v.ctx), v.Access, ledger.VerifyOptions{Progress: report})
	})
	if err != nil {
		return err
	}
	return v.redirect(v.In("/integrity"))
}

// verifyProgress is polled. A page that found a check running names its last outcome in "after", and is reloaded at the next.
func (d *dashboard) verifyProgress(v *visit) error {
	progress, _ := d.verifications.of(v.Access.Project.ID)
	last, err := d.Ledger.LastVerification(v.ctx, v.Access)
	after := v.value("after")
	if err == nil && after != "" && after != views.OutcomeID(last) {
		return v.redirect(v.In("/integrity"))
	}
	return v.render(views.Verifying(v.Page, progress, after), err)
}

func (d *dashboard) integrityPage(v *visit) error {
	var data views.IntegrityData
	var lastErr, keysErr, checkpointErr error
	data.Last, lastErr = d.Ledger.LastVerification(v.ctx, v.Access)
	data.Progress, data.Running = d.verifications.of(v.Access.Project.ID)
	data.Keys, keysErr = d.Ledger.SigningKeys(v.ctx)
	// A damaged log has no checkpoint, and this is the page that must then still open.
	if data.Checkpoint, checkpointErr = d.Ledger.Checkpoint(v.ctx, v.Access); checkpointErr != nil {
		data.NoCheckpoint = audit.AsError(checkpointErr)
	}
	return v.render(views.Integrity(v.Page, data), cmp.Or(lastErr, keysErr))
}
