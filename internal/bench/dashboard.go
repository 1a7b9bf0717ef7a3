//go:build unix

package main

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
)

var dashboardPages = []string{
	"/projects/{project}", "/projects/{project}/events", "/projects/{project}/events?actor_id={actor}",
	"/projects/{project}/events/{id}", "/projects/{project}/integrity",
}

var setupToken = regexp.MustCompile(`/setup\?token=(\S+)`)

// signIn follows the set-up link that the server printed, once.
func (r *reader) signIn(ctx context.Context) error {
	if r.browser != nil {
		return nil
	}
	token := setupToken.FindStringSubmatch(r.greeting)
	jar, err := cookiejar.New(nil)
	if err != nil || token == nil {
		return errors.Join(errors.New("the server printed no set-up link"), err)
	}
	// A page that sent the browser to sign in must not be timed as if it had rendered.
	r.browser = &http.Client{Jar: jar, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	form := url.Values{"token": {token[1]}, "name": {"Benchmark"}, "email": {"bench@example.com"}, "password": {rand.Text()}}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, r.origin+"/setup", strings.NewReader(form.Encode()))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := r.browser.Do(request)
	if err == nil {
		err = drain(response, http.StatusSeeOther)
	}
	return err
}
