package account

import (
	"context"
	"time"

	"github.com/recalled/recalled/audit"
)

const embedAudience = "recalled-embed"

// The lifetime of an embed token.
const (
	DefaultEmbedLifetime = 15 * time.Minute
	MaxEmbedLifetime     = 24 * time.Hour
)

// EmbedToken lets a browser read a project's events, or one organization's.
type EmbedToken struct {
	Token     string             `json:"token"`
	ExpiresAt audit.Time         `json:"expiresAt"`
	Scopes    []audit.Permission `json:"scopes"`
}

// MintEmbedToken returns a token that covers the caller's environments, and dies with the caller's key.
func (s *Service) MintEmbedToken(access audit.Access, organization string, lifetime time.Duration) (token EmbedToken, err error) {
	if err := access.Require(audit.MintEmbeds); err != nil {
		return token, err
	}
	if !access.Project.Plan.EmbedTokens {
		return token, access.Project.Plan.Lacks("embed tokens")
	}
	access.Organization = organization
	token.Scopes = []audit.Permission{audit.ReadEvents}
	token.Token, token.ExpiresAt, err = s.signToken(embedAudience, grantOf(access), min(lifetime, MaxEmbedLifetime))
	return token, err
}

// EmbedAccess is what the holder of an embed token may do.
func (s *Service) EmbedAccess(ctx context.Context, token string) (audit.Access, error) {
	claims, err := s.openToken(ctx, embedAudience, token)
	if err != nil {
		return audit.Access{}, err
	}
	return s.grantedAccess(ctx, claims, audit.ReadEvents)
}
