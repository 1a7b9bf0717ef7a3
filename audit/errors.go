// Package audit is the vocabulary of the service: events, filters, projects,
// plans, permissions and error codes, with the rules that make each valid.
// It does no I/O.
package audit

import (
	"errors"
	"fmt"
	"net/http"
)

// Code names a kind of failure. Codes are part of the wire contract.
type Code string

// The error codes of the API.
const (
	CodeValidation          Code = "VALIDATION_ERROR"
	CodeUnauthorized        Code = "UNAUTHORIZED"
	CodeInvalidKey          Code = "INVALID_API_KEY"
	CodeRevokedKey          Code = "REVOKED_API_KEY"
	CodeForbidden           Code = "FORBIDDEN"
	CodeNotFound            Code = "NOT_FOUND"
	CodeMethodNotAllowed    Code = "METHOD_NOT_ALLOWED"
	CodeIdempotencyConflict Code = "IDEMPOTENCY_CONFLICT"
	CodeTooLarge            Code = "EVENT_TOO_LARGE"
	CodeRateLimited         Code = "RATE_LIMITED"
	CodePlanLimit           Code = "PLAN_LIMIT_REACHED"
	CodeDatabase            Code = "DATABASE_ERROR"
	CodeInternal            Code = "INTERNAL_ERROR"
	CodeUnavailable         Code = "UNAVAILABLE"
)

var statusByCode = map[Code]int{
	CodeValidation:          http.StatusBadRequest,
	CodeUnauthorized:        http.StatusUnauthorized,
	CodeInvalidKey:          http.StatusUnauthorized,
	CodeRevokedKey:          http.StatusUnauthorized,
	CodeForbidden:           http.StatusForbidden,
	CodeNotFound:            http.StatusNotFound,
	CodeMethodNotAllowed:    http.StatusMethodNotAllowed,
	CodeIdempotencyConflict: http.StatusConflict,
	CodeTooLarge:            http.StatusRequestEntityTooLarge,
	CodeRateLimited:         http.StatusTooManyRequests,
	CodePlanLimit:           http.StatusTooManyRequests,
	CodeUnavailable:         http.StatusServiceUnavailable,
}

// Status is the HTTP status that carries the code.
func (c Code) Status() int {
	if status, ok := statusByCode[c]; ok {
		return status
	}
	return http.StatusInternalServerError
}

// Error is a failure whose message is safe to show to the caller.
type Error struct {
	Code    Code     `json:"code"`
	Message string   `json:"message"`
	Details *Details `json:"details"`
	// Cause is for the operator's log and never reaches the caller.
	Cause error `json:"-"`
}

// Details lets a program act on an Error without reading its message.
type Details struct {
	Field string `json:"field,omitempty"`
	Size  int64  `json:"size,omitempty"`
	Limit int64  `json:"limit,omitempty"`
	// Index is the position in a batch of the event at fault.
	Index *int `json:"index,omitempty"`
}

func (e *Error) Error() string {
	if e.Cause != nil {
		return e.Message + ": " + e.Cause.Error()
	}
	return e.Message
}

func (e *Error) Unwrap() error { return e.Cause }

// Errorf returns an Error without details.
func Errorf(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Invalid returns a validation error whose message starts with the field's name.
func Invalid(field, format string, args ...any) *Error {
	return &Error{
		Code:    CodeValidation,
		Message: field + " " + fmt.Sprintf(format, args...),
		Details: &Details{Field: field},
	}
}

// TooLarge reports a field of size bytes that may hold only limit.
func TooLarge(field string, size, limit int64) *Error {
	return &Error{
		Code:    CodeTooLarge,
		Message: fmt.Sprintf("%s is %d bytes; the limit is %d", field, size, limit),
		Details: &Details{Field: field, Size: size, Limit: limit},
	}
}

// NotFound reports a thing that does not exist, or that the caller may not know of.
func NotFound(what string) *Error { return Errorf(CodeNotFound, "%s not found", what) }

// AsError returns the Error in err's chain. Any other failure becomes an
// internal error that keeps its cause from the caller.
func AsError(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	return &Error{Code: CodeInternal, Message: "the server failed; its log has the cause", Cause: err}
}

// HasCode reports whether err is an Error with the given code.
func HasCode(err error, code Code) bool { return err != nil && AsError(err).Code == code }

// AtIndex rewrites err to name the position in a batch of the event at fault.
func AtIndex(err error, index int) error {
	located := *AsError(err)
	details := Details{}
	if located.Details != nil {
		details = *located.Details
	}
	details.Index = &index
	located.Details = &details
	located.Message = fmt.Sprintf("events[%d]: %s", index, located.Message)
	return &located
}
