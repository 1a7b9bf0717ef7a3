package e2e_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/deliver"
	"github.com/recalled/recalled/internal/testenv"
)

// TestSDK packs the npm package once, which also builds the sdk/dist that the scripts import.
func TestSDK(t *testing.T) {
	t.Parallel()
	testenv.Finish(t, testenv.NodeCommand(t, []string{"--version"})).OK()
	packed := t.TempDir()
	sdkRun(t, filepath.Join(testenv.Root(), "sdk"), "npm", "pack", "--offline", "--pack-destination", packed)
	tarball := testenv.Must(filepath.Glob(filepath.Join(packed, "*.tgz")))(t)[0]

	t.Run("package", func(t *testing.T) { sdkInstalls(t, tarball) })
	t.Run("client", func(t *testing.T) { testenv.OnBoth(t, sdkCallsTheServer) })
	t.Run("restarts", func(t *testing.T) { testenv.OnBoth(t, sdkOutlivesRestarts) })
	t.Run("queue", sdkQueues)
	t.Run("webhook", sdkChecksARealWebhook)
	t.Run("merkle vectors", sdkMatchesMerkleVectors)
	t.Run("react", func(t *testing.T) {
		page := "PAGE_SCRIPT=" + sdkBundle(t, "e2e/sdk/react-page.mjs")
		testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
			testenv.NodeTest(t, "e2e/sdk/react.test.mjs", append(d.Serve().NewProject().Settings(), page, testenv.Chromium(t))...)
		})
	})
}

func sdkRun(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(context.Background(), program, args...)
	cmd.Dir = folder
	return testenv.Finish(t, cmd).OK()
}

// sdkBundle returns the path of one file that holds a script and all that it imports.
func sdkBundle(t *testing.T, script string) string {
	t.Helper()
	bundle := filepath.Join(t.TempDir(), "bundle.js")
	code := sdkRun(t, filepath.Join(testenv.Root(), "tools"), "go", "run", "./testpage", filepath.Join(testenv.Root(), script))
	testenv.Check(t, os.WriteFile(bundle, []byte(code), 0o600))
	return bundle
}

func sdkInstalls(t *testing.T, tarball string) {
	t.Parallel()
	folder, modules := t.TempDir(), filepath.Join(testenv.Root(), "node_modules")
	sdkRun(t, folder, "npm", "install", "--offline", "--no-audit", "--no-fund", "--prefix=.", tarball)
	installed := testenv.Must(filepath.Glob(filepath.Join(folder, "node_modules", "[^.]*")))(t)
	testenv.Equal(t, "packages installed", len(installed), 1)
	testenv.Check(t, os.CopyFS(folder, os.DirFS("sdk/testdata")))

	project := testenv.SQLite(t).Serve().NewProject()
	for _, script := range []string{"use.mjs", "use.cjs"} {
		testenv.Equal(t, script, sdkRun(t, folder, "node", script, project.URL, project.Key), "true 1\n")
	}

	// React is the user's to bring.
	for _, name := range []string{"react", "react-dom", "@types"} {
		testenv.Check(t, os.Symlink(filepath.Join(modules, name), filepath.Join(folder, "node_modules", name)))
	}
	element := `<recalled-feed base-url="/audit" token-url="/token"></recalled-feed>` + "\n"
	testenv.Equal(t, "rendered on a server", sdkRun(t, folder, "node", "render.mjs"), element+element)
	sdkRun(t, folder, "node", filepath.Join(modules, "typescript", "bin", "tsc"), "--noEmit", "--strict", "--module", "node16", "types.mts", "types.cts")
}

func sdkCallsTheServer(t *testing.T, d *testenv.Database) {
	testenv.NodeTest(t, "e2e/sdk/client.test.mjs", d.Serve().NewProject().Settings()...)
}

func sdkQueues(t *testing.T) {
	t.Parallel()
	server := testenv.SQLite(t).Serve()
	small, plan := server.NewProject(), testenv.Must(audit.PlanNamed("free"))(t)
	plan.MonthlyEvents = 7
	testenv.Check(t, server.Accounts.AssignPlan(context.Background(), small.Access(), plan))
	testenv.NodeTest(t, "e2e/sdk/queue.test.mjs", append(server.NewProject().Settings(), "KEY_FOR_SEVEN_EVENTS="+small.Key)...)
}

func sdkChecksARealWebhook(t *testing.T) {
	t.Parallel()
	requests := make(chan []string, 1)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		requests <- []string{string(testenv.Must(io.ReadAll(r.Body))(t)), r.Header.Get("X-Recalled-Timestamp"), r.Header.Get("X-Recalled-Signature")}
	}))
	defer receiver.Close()
	d := testenv.SQLite(t)
	project := printed[account.NewProject](t, d.Run("project", "create", "Hooked"))
	created := printed[deliver.Created](t, d.Run("destination", "add", project.ID, "--target", receiver.URL, "--allow-destinations=127.0.0.1"))
	testenv.NewCaller(t, d.Spawn("--allow-destinations=127.0.0.1").URL, project.APIKey).Record(`{"action":"é","metadata":{"n":1.0}}`)
	const script = `import { verifyWebhook } from "./sdk/dist/esm/index.js";
		const [secret, body, timestamp, signature] = process.argv.slice(1);
		const headers = { "x-recalled-timestamp": timestamp, "x-recalled-signature": signature };
		console.log((await verifyWebhook({ secret, body, headers })).event.metadataText);`
	args := append([]string{"--input-type=module", "--eval", script, *created.Secret}, <-requests...)
	testenv.Equal(t, "metadata", sdkRun(t, testenv.Root(), "node", args...), `{"n":1.0}`+"\n")
}

func sdkMatchesMerkleVectors(t *testing.T) {
	t.Parallel()
	vectors := testenv.SharedData(t, "merkle/rfc6962.jsonl")
	verdict := sdkRun(t, testenv.Root(), "node", sdkBundle(t, "e2e/sdk/merkle-vectors.mjs"), vectors)
	testenv.Equal(t, "verdicts", verdict, "98 of 98 agree\n")
}

func sdkOutlivesRestarts(t *testing.T, d *testenv.Database) {
	const count, kills = 5000, 2
	setup := d.Serve()
	key := setup.NewProject().Key
	setup.Stop()
	server := d.Spawn()
	caller := testenv.NewCaller(t, server.URL, key)

	cmd := testenv.NodeCommand(t, []string{"e2e/sdk/emit.mjs", fmt.Sprint(count)}, caller.Settings()...)
	pids := testenv.Must(cmd.StdinPipe())(t)
	emitter := testenv.Start(t, cmd)
	for kill := 1; kill <= kills; kill++ {
		fmt.Fprintln(pids, server.PID())
		sdkAwait(t, emitter, fmt.Sprintf("kill %d\n", kill))
		server.Kill()
		server = d.Spawn(server.Addr())
	}
	sdkAwait(t, emitter, "flushed")
	testenv.Equal(t, "the emitter's account", emitter.Output(), "kill 1\nkill 2\nflushed: 5000 delivered, 0 dropped, replays: true\n")

	stored := caller.List("/v1/events?limit=1000&after_seq=0")
	testenv.Equal(t, "events stored", len(stored), count)
	for n, event := range stored {
		testenv.Equal(t, "event", event.Description, fmt.Sprint(n))
	}
	testenv.Equal(t, "events verified", caller.MustVerify().Verified, count)
}

func sdkAwait(t *testing.T, p *testenv.Process, text string) {
	t.Helper()
	defer func() {
		if t.Failed() {
			t.Log(p.Output())
		}
	}()
	testenv.Eventually(t, text, func() bool { return strings.Contains(p.Output(), text) })
}
