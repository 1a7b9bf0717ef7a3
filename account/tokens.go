package account

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/recalled/recalled/audit"
)

// tokenClaims are those of every JWT that the service signs. Each audience has a key of its own.
type tokenClaims struct {
	jwt.RegisteredClaims
	// SubjectType says whether the subject is an API key or a user.
	SubjectType  string `json:"typ,omitempty"`
	ProjectID    string `json:"project,omitempty"`
	Organization string `json:"organization,omitempty"`
	// Query is the query string of an export link.
	Query string `json:"query,omitempty"`
}

// grantOf returns claims that stand for the caller. They hold no rights
// themselves: the caller's are looked up each time the token is used.
func grantOf(access audit.Access) tokenClaims {
	return tokenClaims{
		RegisteredClaims: jwt.RegisteredClaims{Subject: access.Actor.ID},
		SubjectType:      access.Actor.Type, ProjectID: access.Project.ID, Organization: access.Organization,
	}
}

func (s *Service) signToken(audience string, claims tokenClaims, lifetime time.Duration) (token string, expiresAt audit.Time, err error) {
	// A JWT counts whole seconds; rounding up keeps the promised lifetime.
	expiry := s.ledger.Now().UTC().Add(lifetime + time.Second - 1).Truncate(time.Second)
	claims.Audience, claims.ExpiresAt = jwt.ClaimStrings{audience}, jwt.NewNumericDate(expiry)
	claims.IssuedAt = jwt.NewNumericDate(s.ledger.Now().UTC())
	key, version := s.ledger.TokenKey(audience)
	unsigned := jwt.NewWithClaims(jwt.SigningMethodHS256, claims)
	unsigned.Header["kid"] = strconv.Itoa(version)
	token, err = unsigned.SignedString(key)
	return token, audit.TimeOf(expiry), err
}

func (s *Service) openToken(ctx context.Context, audience, token string) (claims tokenClaims, err error) {
	keyOf := func(token *jwt.Token) (any, error) {
		id, _ := token.Header["kid"].(string)
		version, err := strconv.ParseUint(id, 10, 16)
		if err != nil {
			return nil, err
		}
		return s.ledger.TokenKeyAt(ctx, audience, uint16(version))
	}
	_, err = jwt.ParseWithClaims(token, &claims, keyOf, jwt.WithValidMethods([]string{jwt.SigningMethodHS256.Alg()}),
		jwt.WithAudience(audience), jwt.WithExpirationRequired(), jwt.WithStrictDecoding(),
		jwt.WithTimeFunc(func() time.Time { return s.ledger.Now().UTC() }))
	if outage, ok := errors.AsType[*audit.Error](err); ok {
		return claims, outage
	}
	switch {
	case errors.Is(err, jwt.ErrTokenExpired):
		return claims, audit.Errorf(audit.CodeUnauthorized, "the token has expired")
	case err != nil:
		return claims, audit.Errorf(audit.CodeUnauthorized, "the token is missing or not valid")
	}
	return claims, nil
}

// grantedAccess is what the subject of a token may do now, narrowed to one permission.
func (s *Service) grantedAccess(ctx context.Context, claims tokenClaims, only audit.Permission) (audit.Access, error) {
	access, err := s.subjectAccess(ctx, claims)
	access.Permissions, access.Organization = []audit.Permission{only}, claims.Organization
	return access, err
}

// subjectAccess holds a user's token to their membership. Every role may read and export, which is all that tokens do.
func (s *Service) subjectAccess(ctx context.Context, claims tokenClaims) (audit.Access, error) {
	if claims.SubjectType != audit.ActorUser {
		caller, err := s.callerByKeyID(ctx, claims.Subject)
		return caller.Access, err
	}
	var access audit.Access
	row, err := s.db.User(ctx, claims.Subject)
	if err == nil {
		access, err = s.MemberAccess(ctx, &Visitor{User: userOf(&row)}, claims.ProjectID)
	}
	if audit.HasCode(orNotFound(err, "user"), audit.CodeNotFound) {
		err = audit.Errorf(audit.CodeUnauthorized, "the token's user is no longer a member of the project")
	}
	return access, err
}
