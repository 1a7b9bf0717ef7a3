package deliver

import (
	"context"

	"github.com/recalled/recalled/audit"
)

// webhookPage is about as many requests as a quick receiver takes in one round.
const webhookPage = 100

// gather returns the retries that are due or, if there are none, the wanted events after
// the cursor. Once those are dealt with, the cursor may move to through.
func (r *round) gather(ctx context.Context) (jobs []job, through int64, more bool, err error) {
	due, err := r.DB.DueRetries(ctx, r.id, r.Ledger.Now(), webhookPage)
	for i := 0; err == nil && i < len(due); i++ {
		var page audit.Page
		if page, err = r.read(ctx, due[i].Seq-1, 1); len(page.Events) == 1 && page.Events[0].Seq == due[i].Seq {
			jobs = append(jobs, job{&page.Events[0], &due[i]})
		} else {
			r.settled = append(r.settled, due[i].Seq) // It has been purged.
		}
	}
	if err != nil || len(due) > 0 || r.row.HeldUntil > r.Ledger.Now() {
		return jobs, 0, len(due) > 0, err
	}
	return r.gatherNew(ctx)
}

func (r *round) gatherNew(ctx context.Context) (jobs []job, through int64, more bool, err error) {
	// Read first, the size covers a purged end of the log, which no listing would reach.
	if through, err = r.Ledger.Size(ctx, r.project.Events()); err != nil {
		return nil, 0, false, err
	}
	limit := max(r.batchLimit, webhookPage)
	if r.sender.Type == Webhook {
		limit = webhookPage
	}
	page, err := r.read(ctx, r.row.CursorSeq, limit)
	for i := range page.Events {
		e := &page.Events[i]
		if r.wants(e) && (e.Seq > r.row.ReplayThrough || e.OccurredAt >= r.row.ReplayFrom) {
			jobs = append(jobs, job{Event: e})
		}
		through = max(through, e.Seq)
	}
	if page.Next != nil {
		through = page.Next.Seq
	}
	return jobs, through, page.Next != nil, err
}

func (r *round) read(ctx context.Context, afterSeq int64, limit int) (audit.Page, error) {
	return r.Ledger.ListLog(ctx, r.project.Events(), audit.Query{Order: audit.BySeq, After: &audit.Position{Seq: afterSeq}, Limit: limit})
}
