package api_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/recalled/recalled/audit"
	env "github.com/recalled/recalled/internal/testenv"
	"github.com/recalled/recalled/proof"
)

func TestPublicReceiptShowsNoOne(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		s := d.Serve()
		p := s.NewProject()
		e := p.Record(`{"action":"paid","organization":"private","actor":{"type":"user","id":"private-id","name":"private"},` +
			`"targets":[{"type":"private-type","id":"private-target"}],"metadata":{"private":1}}`)
		p.Record(`{"action":"private"}`)
		keyed := env.Data[proof.Receipt](p.Get("/v1/events/" + e.ID + "/receipt"))
		env.Equal(t, "parties and link", *keyed.Actor.ID+" "+*keyed.Target.ID+" "+keyed.ViewURL, "private-id private-target "+s.URL+"/receipts/"+e.ID)

		path := strings.TrimPrefix(keyed.VerificationURL, s.URL)
		public := s.Anonymous().Get(path)
		if !env.Data[proof.PublicReceipt](public).Valid || strings.Contains(public.Body, "private") || strings.Contains(public.Body, "127.0.0.1") {
			t.Errorf("got %s", public.Body)
		}
		s.Anonymous().Get("/v1/receipts/" + p.List("/v1/history?")[0].ID).Expect(404)

		d.Exec("UPDATE events SET actor_name = 'other' WHERE action = 'paid'")
		tampered := s.Anonymous().Get(path)
		if _, _, err := proof.VerifyReceipt([]byte(tampered.Body), p.PublicKeys()); err == nil || env.Data[proof.PublicReceipt](tampered).Valid {
			t.Errorf("a tampered event's receipt holds: %s", tampered.Body)
		}
		env.Check(t, s.Accounts.UpdateProject(t.Context(), p.Access(), "Name", audit.Settings{}))
		s.Anonymous().Get(path).Expect(404)
	})
}

func TestRotationKeepsEverythingValid(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		pinned := p.PublicKeys()
		before := p.Record(`{"action":"a","metadata":{"n":1}}`)
		saved := p.Get("/v1/events/" + before.ID + "/receipt").Body

		d.Run("keyring", "rotate").OK()
		listed := env.Data[[]proof.SigningKey](p.Get("/v1/signing-keys"))
		current := env.Must(proof.ParseKeys(listed[0].Key))(t)
		p.MustHaveReceipt(before.ID, current)
		after := p.Record(`{"action":"a","metadata":{"n":2}}`)

		env.Equal(t, "versions", fmt.Sprint(before.Signature[:3], after.Signature[:3], len(listed), listed[0].Current), "v1:v2:2 true")
		env.Equal(t, "old metadata", string(env.Data[audit.Event](p.Get("/v1/events/"+before.ID)).Metadata), `{"n":1}`)
		env.Equal(t, "verified", p.MustVerify().Verified, 2)
		_, _, err := proof.VerifyReceipt([]byte(saved), pinned)
		env.Check(t, err)
		p.MustHaveReceipt(after.ID, pinned)
	})
}

func TestBundles(t *testing.T) {
	env.OnBoth(t, func(t *testing.T, d *env.Database) {
		p := d.Serve().NewProject()
		check := func(query string) (proof.BundleReport, error) {
			report, err := proof.VerifyBundle(strings.NewReader(p.Get("/v1/exports?format=bundle"+query).Expect(200).Body), p.PublicKeys())
			report.Log = ""
			return report, err
		}
		env.Equal(t, "empty", env.Must(check(""))(t), proof.BundleReport{Complete: true})
		recordSamples(p)
		p.Do("DELETE", "/v1/actors/u1?target_type=user", "").Expect(200)
		p.Expire("user.logout", 1)
		env.Equal(t, "whole", env.Must(check(""))(t), proof.BundleReport{Size: 4, Complete: true, Events: 3, Erased: 3, Purged: 1})
		env.Equal(t, "filtered", env.Must(check("&category=docs"))(t), proof.BundleReport{Size: 4, Filter: "category=docs&environment=production", Events: 1, Erased: 1})

		d.Exec("DELETE FROM events WHERE action = 'doc.shared'")
		if _, err := check(""); err == nil || !strings.Contains(err.Error(), "event 3: it is missing") {
			t.Errorf("got %v", err)
		}
	})
}
