// Package ids makes the random ids of projects, keys, requests and the like.
package ids

import (
	"crypto/rand"
	"strings"
)

// New returns kind, an underscore, and 100 random bits as lower-case text.
func New(kind string) string { return kind + "_" + strings.ToLower(rand.Text()[:20]) }
