package web_test

import (
	"log/slog"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/recalled/recalled/internal/mail"
	"github.com/recalled/recalled/internal/server"
	"github.com/recalled/recalled/internal/testenv"
)

const publicURL = "http://audit.example.com"

func mailingTo(in *inbox) func(*server.Config) {
	return func(c *server.Config) {
		c.PublicURL, c.Dashboard.Relay = publicURL, testenv.Must(mail.NewRelay(in.url, "Recalled <audit@example.com>"))(in.t)
	}
}

func TestPasswordResetByMail(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		var clock testenv.Clock
		in := newInbox(t)
		s := newSite(t, d.Serve(mailingTo(in), on(&clock)))
		ask := func(email string) {
			newBrowser(t, s.Server).with("Host", "other.example").post("/forgot", "email", email).location()
		}
		ask("nobody@example.com")
		ask("ada@example.com")
		stale := in.next("ada@example.com", "Reset").body
		testenv.Equal(t, "the link is on the public URL", strings.Contains(stale, "\n"+publicURL+"/reset?token="), true)
		clock.Skip(61 * time.Minute)
		b := newBrowser(t, d.Serve(mailingTo(in), on(&clock)))
		b.get("/reset?token=" + tokenIn(stale)).is(http.StatusNotFound)

		ask("ada@example.com")
		token := tokenIn(in.next("ada@example.com", "Reset").body)
		b.get("/setup?token=" + token).is(http.StatusNotFound)
		b.post("/reset", "token", token, "password", "short").is(http.StatusBadRequest)
		b.post("/reset", "token", token, "password", "a brand new passwo\u0308rd").follow().shows("Your password is changed")
		in.next("ada@example.com", "was changed")
		b.post("/reset", "token", token, "password", "yet another password").is(http.StatusNotFound)
		testenv.Equal(t, "the old session", s.ada.isSignedIn(), false)
		b.signIn("ada@example.com", password).is(http.StatusUnauthorized)
		b.signIn("ada@example.com", "a brand new passw\u00f6rd").location()
		b.get("/account/activity").shows(">password.reset_requested</span>", ">password.changed</span>").lacks(token)
	})
}

func TestNewPlacesInvitationsAndOwnersGetMail(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		in := newInbox(t)
		s := newSite(t, d.Serve(mailingTo(in), func(c *server.Config) { testenv.Check(t, c.Proxies.Trusted.UnmarshalText([]byte("127.0.0.1/32"))) }))
		from := func(name, value string) {
			newBrowser(t, s.Server).with(name, value).signIn("ada@example.com", password).location()
		}
		from("User-Agent", "Mozilla/5.0 (X11; Linux) Firefox/140.0")
		testenv.Equal(t, "names the browser", strings.Contains(in.next("ada@example.com", "New sign-in").body, "Firefox on Linux"), true)
		from("User-Agent", "Mozilla/5.0 (X11; Linux) Firefox/141.0")
		from("X-Forwarded-For", "203.0.113.7")
		testenv.Equal(t, "names the address", strings.Contains(in.next("ada@example.com", "New sign-in").body, "203.0.113.7"), true)
		s.ada.get("/account/activity").shows("New browser", "New address")

		s.ada.post(s.path+"/settings", "name", "Shop\r\nBcc: eve@example.com").location()
		s.ada.post(s.path+"/members/invitations", "email", "vic@example.com", "role", "viewer").follow().shows("on its way")
		invitation := in.next("vic@example.com", "invited").body
		testenv.Equal(t, "the name stays on its line", strings.Contains(invitation, `"Shop\r\nBcc: eve@example.com"`), true)
		newBrowser(t, s.Server).get("/invitation?token=" + tokenIn(invitation)).shows("vic@example.com is invited as viewer")

		testenv.Check(t, s.Accounts.MailOwner(t.Context(), s.project.ID, "Look\r\nBcc: eve@example.com", "Something happened.", s.path))
		testenv.Equal(t, "body", strings.TrimSpace(in.next("ada@example.com", "Look Bcc:").body), "Something happened.\n\n"+publicURL+s.path)
	})
}

func TestMailIsNotSentInTheClearUnlessAskedFor(t *testing.T) {
	t.Parallel()
	in := newInbox(t)
	var log strings.Builder
	send := func(url, subject string) {
		outbox := mail.NewOutbox(testenv.Must(mail.NewRelay(url, "audit@example.com"))(t), slog.New(slog.NewTextHandler(&log, nil)))
		outbox.Send(mail.Message{To: "ada@example.com", Subject: subject, Body: "A secret link."})
		outbox.Close()
	}
	send(strings.Replace(in.url, "smtp+plain", "smtp", 1), "Needs STARTTLS")
	send(strings.Replace(in.url, "smtp+plain", "smtps", 1), "Needs TLS")
	send(in.url, "Plain")
	in.next("ada@example.com", "Plain")
	testenv.Equal(t, "failures logged", strings.Count(log.String(), "could not send mail"), 2)
}

func TestOwnerIsToldOfADisabledDestination(t *testing.T) {
	t.Parallel()
	in := newInbox(t)
	s := newSite(t, testenv.SQLite(t).Serve(mailingTo(in), allowLoopback))
	s.ada.post(s.path+"/destinations/webhook/new", "name", "Hook", "url", newMoodyReceiver(t).URL).location()
	for range 7 {
		s.project.Record(`{"action":"a"}`)
	}
	if body := in.next("ada@example.com", "disabled").body; !strings.Contains(body, "401 Unauthorized") || !strings.Contains(body, publicURL+s.path+"/destinations") {
		t.Errorf("got %s", body)
	}
}
