package web

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/a-h/templ"
	"github.com/gorilla/sessions"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/request"
	"github.com/recalled/recalled/views"
)

// visit is one request, with what its door found out.
type visit struct {
	views.Page
	w      http.ResponseWriter
	r      *http.Request
	ctx    context.Context
	origin audit.Origin
	cookie *sessions.Session
	status int
}

// value is a field of the form, or else of the query string.
func (v *visit) value(name string) string { return v.r.Form.Get(name) }

func (v *visit) id() string { return v.r.PathValue("id") }

// number reads a field as a whole number, or as blank if it is empty. Errors call it what.
func (v *visit) number(name, what string, blank int) (int, error) {
	text := strings.TrimSpace(v.value(name))
	if text == "" {
		return blank, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil {
		return 0, audit.Invalid(what, "must be a whole number")
	}
	return n, nil
}

func (v *visit) wantsFragment() bool { return v.r.Header.Get("HX-Request") == "true" }

// keepTyped makes the page show the form as it was sent.
func (v *visit) keepTyped() { v.Sent = views.Form{Action: v.Path, Values: v.r.PostForm} }

// refuse makes the page show err. It returns an error that is the server's fault, or that leaves no page to show.
func (v *visit) refuse(err error) error {
	refusal := audit.AsError(err)
	if refusal.Code == audit.CodeNotFound || refusal.Code.Status() >= http.StatusInternalServerError {
		return err
	}
	v.keepTyped()
	v.Sent.Error, v.status = refusal, refusal.Code.Status()
	return nil
}

// submit runs a form's action. If that is refused, it shows the form's page again with the cause and what was typed.
func submit(action, page handler) handler {
	return func(v *visit) error {
		err := action(v)
		if err == nil {
			return nil
		}
		if err := v.refuse(err); err != nil {
			return err
		}
		return page(v)
	}
}

// render sends a view, unless getting its data failed.
func (v *visit) render(view templ.Component, err error) error {
	if err != nil {
		return err
	}
	v.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.w.WriteHeader(v.status)
	_ = view.Render(v.ctx, v.w) // It fails only when the client has gone.
	return nil
}

func sendJSON[Data any](v *visit, data Data, err error) error {
	if err == nil {
		v.w.Header().Set("Content-Type", "application/json; charset=utf-8")
		_ = json.NewEncoder(v.w).Encode(map[string]Data{"data": data}) // It fails only when the client has gone.
	}
	return err
}

// unchanged tells htmx to leave the page as it is.
func (v *visit) unchanged() error {
	v.w.WriteHeader(http.StatusNoContent)
	return nil
}

func (v *visit) redirect(path string) error {
	if v.wantsFragment() {
		v.w.Header().Set("HX-Redirect", path)
		return v.unchanged()
	}
	http.Redirect(v.w, v.r, path, http.StatusSeeOther)
	return nil
}

// done ends an action. Unless it failed, it goes to path, which shows the message once.
func (v *visit) done(err error, path, message string) error {
	return v.reveal(err, path, views.Flash{Message: message})
}

// reveal is done for a message with a secret in it.
func (v *visit) reveal(err error, path string, flash views.Flash) error {
	if err != nil {
		return err
	}
	v.cookie.Values[messageKey], v.cookie.Values[secretKey], v.cookie.Values[flashPathKey] = flash.Message, flash.Secret, path
	if err := v.cookie.Save(v.r, v.w); err != nil {
		return err
	}
	return v.redirect(path)
}

func (v *visit) fail(err error) {
	if errors.Is(err, errSignedOut) {
		_ = v.redirect(v.loginPath())
		return
	}
	shown := request.Fail(v.ctx, err)
	v.status = shown.Code.Status()
	view := views.Error(v.Page, shown)
	if v.wantsFragment() {
		v.w.Header().Set("HX-Retarget", "#problem")
		v.w.Header().Set("HX-Reswap", "innerHTML")
		view = views.Problem(shown)
	}
	_ = v.render(view, nil)
}

// loginPath leads back to the page that was asked for.
func (v *visit) loginPath() string {
	if v.r.Method != http.MethodGet || v.wantsFragment() || v.Path == "/" {
		return "/login"
	}
	return "/login?next=" + url.QueryEscape(v.r.URL.RequestURI())
}

// next is where to go after signing in. It is never another site: browsers read "//" and "/\" as one, and drop tabs.
func (v *visit) next() string {
	next := v.value("next")
	if !strings.HasPrefix(next, "/") || strings.HasPrefix(next, "//") || strings.ContainsAny(next, "\\\t\r\n") {
		return "/"
	}
	return next
}
