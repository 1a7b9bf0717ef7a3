package db

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestTheLogIsCopiedAndStartsOver(t *testing.T) {
	for name, pages := range map[string]int{"once it is quiet": 100, "once it is long": restartPages + 1} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ctx, path := t.Context(), filepath.Join(t.TempDir(), "test.db")
			d, err := Open(ctx, Config{Path: path})
			if err != nil {
				t.Fatal(err)
			}
			defer d.Close()
			write := func(statement string, args ...any) {
				if err := d.Write(ctx, func(tx *Tx) error { return tx.exec(ctx, statement, args...) }); err != nil {
					t.Fatal(err)
				}
			}
			write("CREATE TABLE filler (data BLOB)")
			write("WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?) INSERT INTO filler SELECT zeroblob(4000) FROM n", pages)
			for deadline := time.Now().Add(time.Minute); ; time.Sleep(checkpointPoll) {
				if pages > restartPages {
					write("INSERT INTO filler VALUES (NULL)") // It is never quiet.
				}
				wal, err := checkpoint(ctx, d.readers, "NOOP")
				if err == nil && !wal.busy && (wal.behind == 0 || pages > restartPages && wal.pages < restartPages) {
					break
				}
				if time.Now().After(deadline) {
					t.Fatalf("the log is still %+v, %v", wal, err)
				}
			}
			if file, err := os.Stat(path); err != nil || file.Size() < int64(pages)*4000 {
				t.Errorf("the file lacks the rows: %v, %v", file, err)
			}
		})
	}
}
