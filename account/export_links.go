package account

import (
	"context"
	"net/http"
	"time"

	"github.com/recalled/recalled/audit"
)

const (
	exportAudience     = "recalled-export"
	exportLinkLifetime = 30 * time.Second
	// maxExportQueryBytes keeps a link short enough for proxies.
	maxExportQueryBytes = 5000
)

// ExportLink downloads an export without a header, so that a browser can follow it.
type ExportLink struct {
	URL       string     `json:"url"`
	ExpiresAt audit.Time `json:"expiresAt"`
}

// SignExportLink returns a link on origin that is good for 30 seconds.
func (s *Service) SignExportLink(access audit.Access, export audit.Export, origin string) (ExportLink, error) {
	if err := access.Require(audit.ReadExports); err != nil {
		return ExportLink{}, err
	}
	if _, err := access.Confine(export.Filter); err != nil {
		return ExportLink{}, err
	}
	claims := grantOf(access)
	if claims.Query = export.Values().Encode(); len(claims.Query) > maxExportQueryBytes {
		return ExportLink{}, audit.Errorf(audit.CodeValidation, "the filters are %d bytes long; a link holds %d", len(claims.Query), maxExportQueryBytes)
	}
	token, expiresAt, err := s.signToken(exportAudience, claims, exportLinkLifetime)
	return ExportLink{origin + "/v1/exports/download?token=" + token, expiresAt}, err
}

// OpenExportLink returns the export that a link's token stands for. Any fault in it is a plain "not found".
func (s *Service) OpenExportLink(ctx context.Context, token string) (access audit.Access, export audit.Export, err error) {
	claims, err := s.openToken(ctx, exportAudience, token)
	if err == nil {
		access, err = s.grantedAccess(ctx, claims, audit.ReadExports)
	}
	if err == nil {
		params := audit.ParseParams(claims.Query)
		export, err = params.Export(), params.Done()
	}
	if err != nil && audit.AsError(err).Code.Status() < http.StatusInternalServerError {
		err = audit.NotFound("export")
	}
	return access, export, err
}
