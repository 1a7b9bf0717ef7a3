package db

import (
	"context"
	"errors"
	"os"
)

// CopyTo writes one consistent state of a SQLite database to a new file, while others go on writing.
// The file appears only once it is whole.
func (d *DB) CopyTo(ctx context.Context, path string) error {
	if d.dialect != sqliteDialect {
		return errors.New("PostgreSQL is backed up with its own tools, such as pg_dump; keep a copy of the keyring with each backup")
	}
	partial := path + ".partial"
	if err := createPrivately(partial); err != nil {
		return err
	}
	if _, err := d.writers.ExecContext(ctx, "VACUUM INTO ?", partial); err != nil {
		return errors.Join(wrap(err), os.Remove(partial))
	}
	return os.Rename(partial, path)
}
