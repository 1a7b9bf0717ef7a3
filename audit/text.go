package audit

import (
	"net/mail"
	"net/netip"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// CheckText refuses text that is too long or that a database could not store.
func CheckText(field, text string, maxChars int) error {
	switch {
	case len(text) > maxChars && utf8.RuneCountInString(text) > maxChars:
		return Invalid(field, "is %d characters long; the limit is %d", utf8.RuneCountInString(text), maxChars)
	case strings.ContainsRune(text, 0):
		return Invalid(field, "must not contain the NUL character")
	case !utf8.ValidString(text):
		return Invalid(field, "is not valid UTF-8")
	}
	return nil
}

// RequireText is CheckText for a field that must not be blank.
func RequireText(field, text string, maxChars int) error {
	if strings.TrimSpace(text) == "" {
		return Invalid(field, "is required")
	}
	return CheckText(field, text, maxChars)
}

// CheckEmail refuses anything but one bare email address.
func CheckEmail(field, text string) error {
	if err := CheckText(field, text, MaxNameChars); err != nil {
		return err
	}
	if parsed, err := mail.ParseAddress(text); err != nil || parsed.Address != text {
		return Invalid(field, "must be an email address such as ada@example.com")
	}
	return nil
}

// CanonicalIP returns the one spelling in which an address is stored and matched.
func CanonicalIP(text string) (string, error) {
	addr, err := netip.ParseAddr(text)
	if err != nil {
		return "", Invalid("ip_address", "must be an IPv4 or IPv6 address, without a port")
	}
	return addr.Unmap().WithZone("").String(), nil
}

// Cut makes any text storable, shortening it to maxChars characters.
func Cut(text string, maxChars int) string {
	text = strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
	if len(text) > maxChars && utf8.RuneCountInString(text) > maxChars {
		return string([]rune(text)[:maxChars])
	}
	return text
}

// Fold returns the form in which text is compared without regard to case.
func Fold(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return norm.NFC.String(cases.Fold().String(norm.NFD.String(text)))
		}
	}
	return strings.ToLower(text)
}

// Join lists values of a string type for a person to read.
func Join[Text ~string](values []Text) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = string(value)
	}
	return strings.Join(texts, ", ")
}
