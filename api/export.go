package api

import (
	"bufio"
	"context"
	"net/http"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/request"
)

func (a *api) export(c *call) error {
	export := c.params.Export()
	if err := c.params.Done(); err != nil {
		return err
	}
	return a.download(c, export)
}

func (a *api) createExportLink(c *call) error {
	if err := a.bodyParams(c); err != nil {
		return err
	}
	export := c.params.Export()
	if err := c.params.Done(); err != nil {
		return err
	}
	link, err := a.Accounts.SignExportLink(c.access, export, request.From(c.r.Context()).BaseURL)
	return writeData(c, http.StatusCreated, link, err)
}

func (a *api) followExportLink(c *call) error {
	access, export, err := a.Accounts.OpenExportLink(c.r.Context(), c.params.LongText("token", maxTokenChars))
	if err != nil {
		return err
	}
	if c.params.Done() != nil {
		return audit.NotFound("export")
	}
	access.Origin = c.access.Origin
	c.access = access
	return a.download(c, export)
}

// download streams an export. A failure after the first byte aborts the connection, so that a part cannot pass for the whole.
func (a *api) download(c *call, export audit.Export) error {
	format := fileFormats[export.Format]
	file := &attachment{w: c.w, contentType: format.contentType,
		name: "audit-events-" + a.Ledger.Now().UTC().Format("20060102T150405Z") + "." + format.extension}
	out := bufio.NewWriterSize(file, 64<<10)
	err := a.writeExport(c.r.Context(), c.access, export, out)
	if err == nil {
		file.start()
		err = out.Flush()
	}
	if err != nil && file.started {
		_ = request.Fail(c.r.Context(), err)
		panic(http.ErrAbortHandler)
	}
	return err
}

// writeExport leaves write errors to out, which keeps the first and returns it from then on.
func (a *api) writeExport(ctx context.Context, access audit.Access, export audit.Export, out *bufio.Writer) error {
	if export.Format == audit.Bundle {
		return a.Ledger.Bundle(ctx, access, export.Filter, out)
	}
	format := fileFormats[export.Format]
	_, _ = out.WriteString(format.opening)
	var line []byte
	separator := ""
	err := a.Ledger.Export(ctx, access, export, func(e *audit.Event) error {
		line, separator = format.appendEvent(append(line[:0], separator...), e), format.separator
		_, err := out.Write(line)
		return err
	})
	_, _ = out.WriteString(format.closing)
	return err
}

// attachment sends its headers with the first byte, so that an earlier failure is an ordinary error reply.
type attachment struct {
	w                 http.ResponseWriter
	name, contentType string
	started           bool
}

func (f *attachment) start() {
	if !f.started {
		f.started = true
		f.w.Header().Set("Content-Type", f.contentType)
		f.w.Header().Set("Content-Disposition", `attachment; filename="`+f.name+`"`)
	}
}

func (f *attachment) Write(b []byte) (int, error) {
	f.start()
	return f.w.Write(b)
}
