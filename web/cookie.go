package web

import (
	"crypto/sha256"
	"net/http"

	"github.com/gorilla/sessions"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/views"
)

// What the cookie holds: the secret of a server-side session, and a message on its way to one page.
const (
	tokenKey     = "token"
	messageKey   = "message"
	secretKey    = "secret"
	flashPathKey = "path"
)

// openCookie uses the keyring's first version, which every server has, so that a rotation signs nobody out.
// The key gives no access: a session is good only while its row is.
func (d *dashboard) openCookie(v *visit) error {
	key, err := d.Ledger.TokenKeyAt(v.ctx, "recalled-cookie", 1)
	if err != nil {
		return err
	}
	signing, encryption := sha256.Sum256(append([]byte("sign"), key...)), sha256.Sum256(append([]byte("encrypt"), key...))
	store := sessions.NewCookieStore(signing[:], encryption[:])
	store.Options = &sessions.Options{Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: d.secure()}
	store.MaxAge(int(account.SessionLifetime.Seconds()))
	name := "recalled"
	if d.secure() {
		name = "__Host-" + name
	}
	v.cookie, _ = store.New(v.r, name) // A cookie that cannot be read counts as none.
	return v.takeFlash()
}

func (v *visit) cookieValue(key string) string {
	value, _ := v.cookie.Values[key].(string)
	return value
}

// takeFlash leaves a message alone until its own page is asked for, so that another tab cannot swallow it.
func (v *visit) takeFlash() error {
	if v.r.Method != http.MethodGet || v.wantsFragment() || v.cookieValue(flashPathKey) != v.r.URL.RequestURI() {
		return nil
	}
	v.Flash = views.Flash{Message: v.cookieValue(messageKey), Secret: v.cookieValue(secretKey)}
	for _, key := range []string{messageKey, secretKey, flashPathKey} {
		delete(v.cookie.Values, key)
	}
	return v.cookie.Save(v.r, v.w)
}

// keepSession ends an action that opened a session. Unless it failed, it goes to path.
func (v *visit) keepSession(login account.Login, err error, path, message string) error {
	if err == nil {
		v.cookie.Values[tokenKey] = login.Token
	}
	return v.done(err, path, message)
}

func (v *visit) dropCookie() error {
	clear(v.cookie.Values)
	v.cookie.Options.MaxAge = -1
	return v.cookie.Save(v.r, v.w)
}
