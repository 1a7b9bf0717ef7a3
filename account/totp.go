package account

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/hotp"
	"github.com/pquerna/otp/totp"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/db"
)

const (
	totpSecretBytes = 20
	totpStepSeconds = 30
	recoveryCodes   = 10
)

var (
	errWrongCode   = audit.Invalid("code", "is wrong, or has been used already")
	errTOTPIsOn    = audit.Errorf(audit.CodeValidation, "two-step sign-in is on already")
	errTOTPIsOff   = audit.Errorf(audit.CodeValidation, "two-step sign-in is off")
	errNoEnrolment = audit.NotFound("authenticator set-up")
)

// BeginTOTP makes a secret, which guards nothing until EnableTOTP has seen a code from it.
func (s *Service) BeginTOTP(ctx context.Context, visitor *Visitor, password string) error {
	if err := s.confirmPassword(ctx, visitor, password); err != nil {
		return err
	}
	secret := make([]byte, totpSecretBytes)
	rand.Read(secret)
	return s.changeUser(ctx, visitor.ID, func(_ *db.Tx, row *db.User) error {
		if row.TOTPEnabled {
			return errTOTPIsOn
		}
		row.TOTPSecret, row.TOTPStep = s.ledger.Encrypt(secret, row.ID), 0
		return nil
	})
}

// Enrolment returns the key that BeginTOTP made. Once it is in use, it is never shown again.
func (s *Service) Enrolment(ctx context.Context, visitor *Visitor) (*otp.Key, error) {
	row, key, err := s.totpKey(ctx, visitor.ID)
	if row.TOTPEnabled {
		return nil, errNoEnrolment
	}
	return key, err
}

func (s *Service) totpKey(ctx context.Context, userID string) (db.User, *otp.Key, error) {
	row, err := s.db.User(ctx, userID)
	if err != nil {
		return row, nil, orNotFound(err, "user")
	}
	if len(row.TOTPSecret) == 0 {
		return row, nil, errNoEnrolment
	}
	secret, err := s.ledger.Decrypt(ctx, row.TOTPSecret, row.ID)
	if err != nil {
		return row, nil, err
	}
	key, err := totp.Generate(totp.GenerateOpts{Issuer: "Recalled", AccountName: row.Email, Secret: secret})
	return row, key, err
}

// withCode uses up a code and runs then on the locked user, in one transaction. It returns the user as they were before.
func (s *Service) withCode(ctx context.Context, userID, code string, then func(tx *db.Tx, row *db.User, method string) error) (db.User, error) {
	before, key, err := s.totpKey(ctx, userID)
	if err == nil {
		err = s.spend(ctx, codesOf(userID))
	}
	if err != nil {
		return before, err
	}
	err = s.changeUser(ctx, userID, func(tx *db.Tx, row *db.User) error {
		method := useCode(row, key, code, s.ledger.Now())
		if method == "" || !bytes.Equal(row.TOTPSecret, before.TOTPSecret) {
			return errWrongCode
		}
		return then(tx, row, method)
	})
	if err != nil {
		return before, err
	}
	return before, s.refund(ctx, codesOf(userID))
}

// useCode marks a code as used and says of which kind it was, or returns "". It allows a clock one step off.
func useCode(row *db.User, key *otp.Key, code string, now audit.Time) string {
	code = plainCode(code)
	if index := slices.Index(row.RecoveryDigests, recoveryDigest(code)); index >= 0 {
		row.RecoveryDigests = slices.Delete(row.RecoveryDigests, index, index+1)
		return byRecoveryCode
	}
	present := now.UTC().Unix() / totpStepSeconds
	for step := max(present-1, row.TOTPStep+1); step <= present+1; step++ {
		if hotp.Validate(code, uint64(step), key.Secret()) { //nolint:gosec // The clock is after 1970.
			row.TOTPStep = step
			return byTOTP
		}
	}
	return ""
}

var plainCode = strings.NewReplacer(" ", "", "-", "").Replace

func recoveryDigest(code string) string {
	return hex.EncodeToString(digestOf(strings.ToLower(plainCode(code))))
}

// renewRecoveryCodes returns the only copies of codes of 80 bits each.
func renewRecoveryCodes(row *db.User) (codes []string) {
	row.RecoveryDigests = nil
	for range recoveryCodes {
		text := newSecret()
		code := text[:4] + "-" + text[4:8] + "-" + text[8:12] + "-" + text[12:16]
		codes, row.RecoveryDigests = append(codes, code), append(row.RecoveryDigests, recoveryDigest(code))
	}
	return codes
}

// EnableTOTP turns two-step sign-in on, ends the visitor's other sessions, and returns recovery codes.
func (s *Service) EnableTOTP(ctx context.Context, visitor *Visitor, code string) (codes []string, err error) {
	_, err = s.withCode(ctx, visitor.ID, code, func(tx *db.Tx, row *db.User, _ string) error {
		if row.TOTPEnabled {
			return errTOTPIsOn
		}
		row.TOTPEnabled, codes = true, renewRecoveryCodes(row)
		if err := tx.DeleteSessionsBesides(ctx, row.ID, visitor.SessionID); err != nil {
			return err
		}
		return s.note(ctx, tx, row, visitor.Origin, MFAEnabled)
	})
	return codes, err
}

// RenewRecoveryCodes voids the old codes and returns new ones.
func (s *Service) RenewRecoveryCodes(ctx context.Context, visitor *Visitor, password string) (codes []string, err error) {
	if err := s.confirmPassword(ctx, visitor, password); err != nil {
		return nil, err
	}
	err = s.changeUser(ctx, visitor.ID, func(_ *db.Tx, row *db.User) error {
		if !row.TOTPEnabled {
			return errTOTPIsOff
		}
		codes = renewRecoveryCodes(row)
		return nil
	})
	return codes, err
}

// DisableTOTP turns two-step sign-in off.
func (s *Service) DisableTOTP(ctx context.Context, visitor *Visitor, password string) error {
	if err := s.confirmPassword(ctx, visitor, password); err != nil {
		return err
	}
	return s.dropTOTP(ctx, visitor.ID, visitor.Origin, "settings")
}

// RemoveTOTP is the operator's way to let in a user who has lost both authenticator and recovery codes.
func (s *Service) RemoveTOTP(ctx context.Context, user User) error {
	return s.dropTOTP(ctx, user.ID, audit.Origin{}, audit.ActorOperator)
}

func (s *Service) dropTOTP(ctx context.Context, userID string, origin audit.Origin, via string) error {
	return s.changeUser(ctx, userID, func(tx *db.Tx, row *db.User) error {
		if !row.TOTPEnabled {
			return errTOTPIsOff
		}
		row.TOTPEnabled, row.TOTPSecret, row.RecoveryDigests = false, nil, []string{}
		return s.note(ctx, tx, row, origin, MFADisabled, "via", via)
	})
}
