package db

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"slices"
)

// SQLite's secure_delete zeroes a row where it is deleted, but not the copies
// that it left in the unused middle of pages whenever it rebalanced them.
// PostgreSQL needs none of this file: its vacuum reuses dead rows by itself.

const (
	scrubStep = 1024
	// QuickScrubPages can be scrubbed while a caller waits.
	QuickScrubPages = 1 << 16
	// MaxScrubPages is where an overflow page's link can start with the byte that marks a b-tree page.
	MaxScrubPages = 1 << 25
)

// WantScrub notes, with the transaction, that stale copies of rows must be scrubbed.
func (t *Tx) WantScrub(ctx context.Context) error {
	if t.dialect != sqliteDialect {
		return nil
	}
	return t.exec(ctx, "UPDATE scrubs SET wanted = wanted + 1")
}

// Scrub zeroes the stale copies of rows in a file of at most maxPages, if that
// is wanted, a few pages at a time. Whatever the size, it then empties the write-ahead log.
func (d *DB) Scrub(ctx context.Context, maxPages int64) error {
	if d.dialect != sqliteDialect {
		return nil
	}
	state, err := one[struct{ Wanted, Done, Pages int64 }](ctx, &d.Queries, "SELECT wanted, done, page_count AS pages FROM scrubs, pragma_page_count")
	if err != nil || state.Wanted == state.Done {
		return err
	}
	if state.Pages <= maxPages {
		// Page 1 holds only the schema.
		for first := int64(2); first <= state.Pages; first += scrubStep {
			if err := d.scrubPages(ctx, first, min(first+scrubStep-1, state.Pages)); err != nil {
				return err
			}
		}
		if err := d.Write(ctx, func(tx *Tx) error { return tx.exec(ctx, "UPDATE scrubs SET done = ?", state.Wanted) }); err != nil {
			return err
		}
	}
	return d.emptyLog(ctx)
}

type page struct {
	Pgno int64
	Data []byte
}

// scrubPages looks without the write lock, and reads each stale page again under it.
func (d *DB) scrubPages(ctx context.Context, first, last int64) error {
	pages, err := all[page](ctx, &d.Queries, `WITH RECURSIVE numbers (n) AS (SELECT ? UNION ALL SELECT n + 1 FROM numbers WHERE n < ?)
		SELECT pgno, data FROM numbers CROSS JOIN sqlite_dbpage WHERE pgno = n`, first, last)
	if pages = slices.DeleteFunc(pages, func(p page) bool { return !clearUnused(p.Data) }); err != nil || len(pages) == 0 {
		return err
	}
	return d.Write(ctx, func(tx *Tx) error {
		for _, p := range pages {
			err := tx.conn.QueryRowContext(ctx, "SELECT data FROM sqlite_dbpage WHERE pgno = ?", p.Pgno).Scan(&p.Data)
			if err == nil && clearUnused(p.Data) {
				_, err = tx.conn.ExecContext(ctx, "UPDATE sqlite_dbpage SET data = ? WHERE pgno = ?", p.Data, p.Pgno)
			}
			if err != nil {
				return wrap(err)
			}
		}
		return nil
	})
}

// clearUnused zeroes the space between a b-tree page's cell pointers and its cells,
// and reports whether anything was there. The layout is that of SQLite's file format, section 1.6.
func clearUnused(page []byte) bool {
	headerSize := map[byte]int{0x02: 12, 0x05: 12, 0x0a: 8, 0x0d: 8}[page[0]]
	start := headerSize + 2*int(binary.BigEndian.Uint16(page[3:]))
	end := int(binary.BigEndian.Uint16(page[5:]))
	if headerSize == 0 || start >= end || end > len(page) || bytes.Count(page[start:end], []byte{0}) == end-start {
		return false
	}
	clear(page[start:end])
	return true
}

var errCheckpointBusy = errors.New("a reader kept the write-ahead log from being emptied")

func (d *DB) emptyLog(ctx context.Context) error {
	return wrap(retryWhileBusy(ctx, func() error {
		if wal, err := checkpoint(ctx, d.writers, "TRUNCATE"); err != nil || !wal.busy {
			return err
		}
		return errCheckpointBusy
	}))
}
