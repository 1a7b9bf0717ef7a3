package web

import (
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/deliver"
	"github.com/recalled/recalled/views"
)

const secretMessage = "Copy the signing secret now. It is not shown again."

func (v *visit) destinationPath() string { return v.In("/destinations/" + v.id()) }

func (d *dashboard) destinationsPage(v *visit) error {
	list, err := d.Destinations.List(v.ctx, v.Access)
	return v.render(views.Destinations(v.Page, list), err)
}

func (d *dashboard) destinationPage(v *visit) error {
	destination, err := d.Destinations.Get(v.ctx, v.Access, v.id())
	if err != nil {
		return err
	}
	activity, err := d.Destinations.Activity(v.ctx, v.Access, v.id())
	return v.render(views.Destination(v.Page, destination, activity), err)
}

func newDestinationPage(v *visit) error {
	if !slices.Contains(deliver.Types, deliver.Type(v.id())) {
		return audit.NotFound("type of destination")
	}
	return v.render(views.DestinationForm(v.Page, deliver.Destination{Type: deliver.Type(v.id())}), nil)
}

func (d *dashboard) editDestinationPage(v *visit) error {
	destination, err := d.Destinations.Get(v.ctx, v.Access, v.id())
	return v.render(views.DestinationForm(v.Page, destination), err)
}

func (v *visit) destinationSpec() (spec deliver.Spec, err error) {
	spec = deliver.Spec{
		Name: v.value("name"), URL: v.value("url"), Token: v.value("token"), CA: v.value("ca"), Index: v.value("index"),
		Filter: deliver.Filter{Environments: v.r.Form["environment"], LeastSeverity: audit.Severity(v.value("severity")), Logic: strings.TrimSpace(v.value("filter"))},
	}
	for pattern := range strings.SplitSeq(v.value("pattern"), ",") {
		if pattern = strings.TrimSpace(pattern); pattern != "" {
			spec.Filter.Actions = append(spec.Filter.Actions, audit.Pattern(pattern))
		}
	}
	if strings.TrimSpace(v.value("headers")) != "" || v.value("drop_headers") != "" {
		spec.Headers, err = deliver.ParseHeaders(strings.Split(v.value("headers"), "\n"))
	}
	return spec, err
}

func (d *dashboard) createDestination(v *visit) error {
	spec, err := v.destinationSpec()
	if spec.Type = deliver.Type(v.id()); err != nil {
		return err
	}
	created, err := d.Destinations.Create(v.ctx, v.Access, spec)
	flash := views.Flash{Message: "The destination is added. Send a test to check it."}
	if created.Secret != nil {
		flash = views.Flash{Message: secretMessage, Secret: *created.Secret}
	}
	return v.reveal(err, v.In("/destinations/"+created.ID), flash)
}

func (d *dashboard) updateDestination(v *visit) error {
	spec, err := v.destinationSpec()
	if err != nil {
		return err
	}
	return v.done(d.Destinations.Update(v.ctx, v.Access, v.id(), spec), v.destinationPath(), "The destination is saved.")
}

func (d *dashboard) testDestination(v *visit) error {
	attempt, err := d.Destinations.Test(v.ctx, v.Access, v.id())
	if err == nil && !attempt.OK {
		return audit.Errorf(audit.CodeValidation, "the test failed: %s", attempt.Outcome)
	}
	return v.done(err, v.destinationPath(), "The test was delivered.")
}

func (d *dashboard) rotateDestinationSecret(v *visit) error {
	secret, err := d.Destinations.RotateSecret(v.ctx, v.Access, v.id())
	return v.reveal(err, v.destinationPath(), views.Flash{Message: secretMessage, Secret: secret})
}

func (d *dashboard) disableDestination(v *visit) error {
	return v.done(d.Destinations.Disable(v.ctx, v.Access, v.id()), v.destinationPath(), "")
}

func (d *dashboard) enableDestination(v *visit) error {
	return v.done(d.Destinations.Enable(v.ctx, v.Access, v.id(), v.value("skip") != ""), v.destinationPath(), "The destination is enabled.")
}

func (d *dashboard) retryDestination(v *visit) error {
	seq, err := v.number("seq", "seq", deliver.AllFailures)
	if err != nil {
		return err
	}
	return v.done(d.Destinations.Retry(v.ctx, v.Access, v.id(), int64(seq)), v.destinationPath(), "The retry is queued.")
}

func (d *dashboard) replayDestination(v *visit) error {
	from, err := audit.ParseTime("from", v.value("from"))
	if err != nil {
		return err
	}
	return v.done(d.Destinations.Replay(v.ctx, v.Access, v.id(), from), v.destinationPath(), "The replay is queued.")
}

func (d *dashboard) removeDestination(v *visit) error {
	return v.done(d.Destinations.Remove(v.ctx, v.Access, v.id()), v.In("/destinations"), "The destination is removed.")
}
