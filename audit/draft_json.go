package audit

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
)

const (
	maxWarnings = 20
	batchHint   = `send several events to /v1/events/batch as {"events":[…]}`
)

// DecodeDraft reads the body of a single write. Warnings name the fields that were ignored.
func DecodeDraft(body []byte) (draft Draft, warnings []string, err error) {
	r := draftReader{decoder: NewDecoder(body)}
	if r.decoder.PeekKind() == '[' {
		return draft, nil, Errorf(CodeValidation, "the body must be a JSON object; "+batchHint)
	}
	err = r.document(body, func() error { return r.draft(&draft) })
	return draft, r.warnings, err
}

// DecodeBatch reads the body of a batch write.
func DecodeBatch(body []byte) (drafts []Draft, warnings []string, err error) {
	r := draftReader{decoder: NewDecoder(body)}
	readEvent := func(index int) error {
		if index == MaxBatchEvents {
			return Invalid("events", "may hold at most %d events", MaxBatchEvents)
		}
		drafts = append(drafts, Draft{})
		if err := r.draft(&drafts[index]); err != nil {
			return AtIndex(syntaxError(err), index)
		}
		return nil
	}
	err = r.document(body, func() error {
		return r.object("the body", func(name string) error {
			if name != "events" {
				return r.ignore()
			}
			drafts = nil
			return r.array("events", readEvent)
		})
	})
	if err == nil && len(drafts) == 0 {
		err = Invalid("events", "must be an array of 1 to %d events", MaxBatchEvents)
	}
	return drafts, r.warnings, err
}

// draftReader decodes token by token, so that each error names its field and
// each limit applies before the rest of the body is read.
type draftReader struct {
	decoder  *jsontext.Decoder
	warnings []string
}

func (r *draftReader) document(body []byte, read func() error) error {
	if !utf8.Valid(body) {
		return Errorf(CodeValidation, "the body is not valid UTF-8")
	}
	if err := read(); err != nil {
		return syntaxError(err)
	}
	if _, err := r.decoder.ReadToken(); !errors.Is(err, io.EOF) {
		return Errorf(CodeValidation, "the body must be one JSON value; "+batchHint)
	}
	return nil
}

func syntaxError(err error) error {
	if _, known := errors.AsType[*Error](err); known {
		return err
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return Errorf(CodeValidation, "the body is not valid JSON: %v at byte %d", syntax.Err, syntax.ByteOffset)
	}
	return Errorf(CodeValidation, "the body must be a JSON object, and is empty")
}

func (r *draftReader) draft(d *Draft) error {
	return r.object("an event", func(name string) error {
		switch name {
		case "action":
			return r.text(name, &d.Action)
		case "environment":
			return r.text(name, &d.Environment)
		case "organization":
			return r.id(name, &d.Organization)
		case "actor":
			return r.actor(&d.Actor)
		case "targets":
			return r.targets(&d.Targets)
		case "metadata":
			value, err := r.decoder.ReadValue()
			return errors.Join(err, d.Metadata.UnmarshalJSON(value))
		case "description":
			return r.text(name, &d.Description)
		case "severity":
			return r.text(name, (*string)(&d.Severity))
		case "category":
			return r.text(name, &d.Category)
		case "occurred_at", "occurredAt":
			return r.time(name, &d.OccurredAt)
		case "ip_address", "ipAddress":
			return r.text(name, &d.IPAddress)
		case "user_agent", "userAgent":
			return r.text(name, &d.UserAgent)
		case "idempotency_key", "idempotencyKey":
			return r.id(name, &d.IdempotencyKey)
		case "do_not_forward", "doNotForward":
			return r.boolean(name, &d.DoNotForward)
		case "no_origin", "noOrigin":
			return r.boolean(name, &d.NoOrigin)
		}
		return r.ignore()
	})
}

func (r *draftReader) actor(actor *Actor) error {
	return r.object("actor", func(name string) error {
		switch name {
		case "type":
			return r.text("actor.type", &actor.Type)
		case "id":
			return r.id("actor.id", &actor.ID)
		case "name":
			return r.text("actor.name", &actor.Name)
		case "email":
			return r.text("actor.email", &actor.Email)
		}
		return r.ignore()
	})
}

func (r *draftReader) targets(targets *[]Target) error {
	*targets = nil
	return r.array("targets", func(index int) error {
		if index == MaxTargets {
			return errTooManyTargets()
		}
		*targets = append(*targets, Target{})
		target, field := &(*targets)[index], "targets["+strconv.Itoa(index)+"]"
		return r.object(field, func(name string) error {
			switch name {
			case "type":
				return r.text(field+".type", &target.Type)
			case "id":
				return r.id(field+".id", &target.ID)
			case "name":
				return r.text(field+".name", &target.Name)
			}
			return r.ignore()
		})
	})
}

// object calls member for each name, which must read the value. Null has no members.
func (r *draftReader) object(field string, member func(name string) error) error {
	return r.container(field, '{', '}', "a JSON object", func(int) error {
		name, err := r.decoder.ReadToken()
		if err != nil {
			return err
		}
		return member(name.String())
	})
}

func (r *draftReader) array(field string, element func(index int) error) error {
	return r.container(field, '[', ']', "an array", element)
}

func (r *draftReader) container(field string, opening, closing jsontext.Kind, wanted string, next func(int) error) error {
	token, err := r.decoder.ReadToken()
	if err != nil || token.Kind() == 'n' {
		return err
	}
	if token.Kind() != opening {
		return Invalid(field, "must be %s", wanted)
	}
	for i := 0; r.decoder.PeekKind() != closing; i++ {
		if err := next(i); err != nil {
			return err
		}
	}
	_, err = r.decoder.ReadToken()
	return err
}

func (r *draftReader) text(field string, into *string) error {
	return r.scalar(field, `"`, "a string", into)
}

func (r *draftReader) id(field string, into *string) error {
	return r.scalar(field, `"0`, "a string or a number", into)
}

func (r *draftReader) boolean(field string, into *bool) error {
	var text string
	err := r.scalar(field, "tf", "true or false", &text)
	*into = text == "true"
	return err
}

func (r *draftReader) time(field string, into **Time) error {
	var text string
	if err := r.id(field, &text); err != nil || text == "" {
		return err
	}
	t, err := ParseTime(field, text)
	*into = &t
	return err
}

// scalar reads a token of one of the given kinds as text. Null leaves into alone.
func (r *draftReader) scalar(field, kinds, wanted string, into *string) error {
	token, err := r.decoder.ReadToken()
	if err != nil || token.Kind() == 'n' {
		return err
	}
	if !strings.ContainsRune(kinds, rune(token.Kind())) {
		return Invalid(field, "must be %s", wanted)
	}
	*into = token.String()
	return nil
}

func (r *draftReader) ignore() error {
	if len(r.warnings) < maxWarnings {
		var path strings.Builder
		for name := range r.decoder.StackPointer().Tokens() {
			if _, err := strconv.Atoi(name); err == nil {
				fmt.Fprintf(&path, "[%s]", name)
			} else {
				fmt.Fprintf(&path, ".%s", Cut(name, MaxTypeChars))
			}
		}
		r.warnings = append(r.warnings, "unknown field "+strings.TrimPrefix(path.String(), ".")+" was ignored")
	}
	return r.decoder.SkipValue()
}
