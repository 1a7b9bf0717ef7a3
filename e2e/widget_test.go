package e2e_test

import (
	"net/http"
	"testing"

	"github.com/recalled/recalled/internal/testenv"
)

// widgetTest runs a file of browser tests against a new project.
func widgetTest(t *testing.T, d *testenv.Database, file string) {
	t.Helper()
	testenv.NodeTest(t, "e2e/widget/"+file, append(d.Serve().NewProject().Settings(), testenv.Chromium(t))...)
}

func TestWidgetReadsEvents(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) { widgetTest(t, d, "reading.test.mjs") })
}

// What the browser does with a page of events does not depend on the database.
func TestWidgetInTheBrowser(t *testing.T) {
	t.Parallel()
	widgetTest(t, testenv.SQLite(t), "browser.test.mjs")
}

func TestWidgetIsSmall(t *testing.T) {
	t.Parallel()
	const limit = 12_000
	reply := testenv.SQLite(t).Serve().Anonymous().Get("/widget.js", "Accept-Encoding", "gzip").Expect(http.StatusOK)
	testenv.Equal(t, "encoding", reply.Header.Get("Content-Encoding"), "gzip")
	if len(reply.Body) >= limit {
		t.Fatalf("the widget is %d bytes gzipped; it must be under %d", len(reply.Body), limit)
	}
}
