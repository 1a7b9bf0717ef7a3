//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/recalled/recalled/audit"
)

const million = 1_000_000

func measureScale(ctx context.Context, s *subject) error {
	r := &reader{subject: s}
	if err := r.plantRareEvents(ctx); err != nil {
		return err
	}
	have := int64(0)
	for _, size := range []int64{min(million, *stored), *stored} {
		if size == have {
			continue
		}
		filled, err := s.fill(ctx, size-have, draw)
		if have = size; err != nil {
			return err
		}
		s.report(fmt.Sprintf("filling to %d events", size), "%.0f/s", filled.rate)
		if err := r.measureReads(ctx, fmt.Sprintf(" at %gM", float64(size)/million)); err != nil {
			return err
		}
	}
	err := errors.Join(s.measureDisk(ctx, ""), s.measureWholeLog(ctx), s.measureBothWays(ctx, ", on the full log", s.project.APIKey))
	if err != nil || s.databaseURL == "" {
		return err
	}
	return errors.Join(execute(ctx, s.databaseURL, "REINDEX TABLE CONCURRENTLY events"), s.measureDisk(ctx, ", after REINDEX"))
}

// measureDisk leaves out each database's write-ahead log, whose size does not follow the number of events.
func (s *subject) measureDisk(ctx context.Context, when string) error {
	checkpoint, err := s.client().Checkpoint(ctx)
	if err != nil {
		return err
	}
	if s.databaseURL != "" {
		return s.measureRelations(ctx, when, checkpoint.Size)
	}
	file, err := os.Stat(filepath.Join(s.dir, "recalled.db"))
	if err == nil {
		s.report("disk, indexes included"+when, "%d bytes an event", file.Size()/checkpoint.Size)
	}
	return err
}

func (s *subject) measureRelations(ctx context.Context, when string, events int64) error {
	conn, err := pgx.Connect(ctx, s.databaseURL)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	var bytes int64
	var parts string
	err = conn.QueryRow(ctx, `SELECT pg_database_size(current_database()) / $1, string_agg(relname || ' ' || bytes, ', ' ORDER BY bytes DESC)
		FROM (SELECT relname, pg_relation_size(oid) / $1 AS bytes FROM pg_class) sizes WHERE bytes > 1`, events).Scan(&bytes, &parts)
	s.report("disk, indexes included"+when, "%d bytes an event: %s", bytes, parts)
	return err
}

func (s *subject) measureWholeLog(ctx context.Context) error {
	began := time.Now()
	result, err := s.client().Verify(ctx, "", "")
	if err != nil {
		return err
	}
	if !result.OK {
		return result.Failure
	}
	s.report("verify", "%.0f/s", float64(result.Verified)/time.Since(began).Seconds())
	began = time.Now()
	if err := s.export(ctx, audit.Export{Format: audit.JSONLines}); err != nil {
		return err
	}
	s.report("export as JSON Lines", "%.0f/s", float64(result.Verified)/time.Since(began).Seconds())

	other, err := s.newProject(ctx)
	if err != nil {
		return err
	}
	return s.beside(ctx, "verify and export", other.APIKey, func() error {
		bounded, cancel := context.WithTimeout(ctx, *duration)
		defer cancel()
		exported := make(chan error)
		go func() { exported <- s.export(bounded, audit.Export{Format: audit.CSV}) }()
		_, err := s.client().Verify(bounded, "", "")
		if err = errors.Join(err, <-exported); bounded.Err() != nil {
			return ctx.Err()
		}
		return err
	})
}

func (s *subject) export(ctx context.Context, export audit.Export) error {
	file, err := s.client().Export(ctx, export)
	if err != nil {
		return err
	}
	defer file.Close()
	for buffer := make([]byte, 1<<20); err == nil; {
		_, err = file.Read(buffer)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
