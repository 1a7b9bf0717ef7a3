package web_test

import (
	"net/http"
	"testing"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/testenv"
)

func TestAnInvitationWorksOnceForItsOwnAddress(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		var clock testenv.Clock
		s := newSite(t, d.Serve(on(&clock)))
		vic, stranger := s.join(s.path, "Vic", audit.Viewer), newBrowser(t, d.Serve(on(&clock)))
		other := s.ada.post("/projects", "name", "Other").location()
		invite := func(email, role string) *page {
			return s.ada.post(other+"/members/invitations", "email", email, "role", role)
		}
		invite("vic@example.com", "owner").is(http.StatusBadRequest, "viewer or admin", `value="vic@example.com"`)
		invite("ada@example.com", "admin").is(http.StatusBadRequest, "member already")

		replaced := tokenIn(invite("vic@example.com", "viewer").follow().secret())
		token := tokenIn(invite("Vic@example.com", "admin").follow().secret())
		vic.post("/invitation", "token", replaced).is(http.StatusNotFound)
		s.ada.post("/invitation", "token", token).is(http.StatusForbidden, "is for vic@example.com")
		stranger.post("/invitation", "token", token, "name", "Eve", "password", "taking it over").is(http.StatusBadRequest, "already has an account")
		vic.post("/invitation", "token", token).follow().shows("You have joined Other")
		vic.get(other + "/keys").shows()
		vic.post("/invitation", "token", token).is(http.StatusNotFound)

		pending := invite("noor@example.com", "viewer").follow()
		s.ada.post(pending.find(`action="([^"]*/withdraw)"`)).location()
		stranger.get("/invitation?token=" + tokenIn(pending.secret())).is(http.StatusNotFound)
		token = tokenIn(invite("noor@example.com", "viewer").follow().secret())
		stranger.get("/invitation?token=" + token).shows("Join Other")
		clock.Skip(8 * audit.Day)
		stranger.get("/invitation?token=" + token).is(http.StatusNotFound)
	})
}

func TestRolesChangeAtOnceAndGoIntoTheHistory(t *testing.T) {
	testenv.OnBoth(t, func(t *testing.T, d *testenv.Database) {
		s := newSite(t, d.Serve())
		adam := s.join(s.path, "Adam", audit.Admin)
		member := func(name string) string { return s.path + "/members/" + s.user(name).ID }
		adam.post(member("ada")+"/role", "role", "viewer").is(http.StatusBadRequest, "owns the project")
		adam.post(member("ada")+"/remove").is(http.StatusBadRequest, "owns the project")
		adam.post(member("adam")+"/role", "role", "owner").is(http.StatusBadRequest, "viewer or admin")
		s.ada.post(s.path+"/members/leave").is(http.StatusBadRequest, "owns the project")

		backDoor := tokenIn(adam.post(s.path+"/members/invitations", "email", "adam2@example.com", "role", "admin").follow().secret())
		feed := testenv.NewCaller(t, s.URL, adam.get(s.path+"/embed/token").find(`"token":"(.*?)"`))
		s.ada.post(member("adam")+"/role", "role", "viewer").location()
		adam.get(s.path + "/keys").is(http.StatusForbidden)
		adam.get("/invitation?token=" + backDoor).is(http.StatusNotFound)

		download := adam.post(s.path + "/export").location()
		s.Anonymous().Get(download).Expect(http.StatusOK)
		feed.Get("/v1/embed/events").Expect(http.StatusOK)
		s.ada.post(member("adam") + "/remove").location()
		adam.get(s.path).is(http.StatusNotFound)
		s.Anonymous().Get(download).Expect(http.StatusNotFound)
		feed.Get("/v1/embed/events").Refused(audit.CodeUnauthorized, "no longer a member")

		s.join(s.path, "Olga", audit.Viewer)
		s.ada.post(member("olga") + "/transfer").location()
		s.ada.get(s.path+"/history").shows("member.invited", "member.added", "admin → viewer", "member.removed", "Ada Lovelace → Olga", "events.exported")
		s.ada.get(s.path + "/settings").shows().lacks("Delete project")
		s.project.MustVerify()
	})
}
