package i18n

import "strings"

// A messageError is an error that can be worded in any language.
type messageError struct{ message Message }

func (e *messageError) Error() string { return e.message.English() }

// Is makes errors.Is match any two errors of one id.
func (e *messageError) Is(target error) bool {
	other, ok := target.(*messageError)
	return ok && e.message.Is(other.message)
}

// Err returns the message as an error, whose Error is the English and whose [Of] is m.
func (m Message) Err() error { return &messageError{m} }

// Of returns what an error says. It looks through errors.Join and through wrappers
// that add no words. Any other error, such as the operating system's, is verbatim.
func Of(err error) Message {
	var causes []error
	switch e := err.(type) { //nolint:errorlint // each level of wrapping is judged by itself
	case *messageError:
		return e.message
	case interface{ Unwrap() []error }:
		causes = e.Unwrap()
	case interface{ Unwrap() error }:
		if cause := e.Unwrap(); cause != nil {
			causes = []error{cause}
		}
	}
	lines, messages := make([]string, len(causes)), make([]Message, len(causes))
	for i, cause := range causes {
		lines[i], messages[i] = cause.Error(), Of(cause)
	}
	if text := err.Error(); text != strings.Join(lines, "\n") {
		return Verbatim(text)
	}
	return Join(Verbatim("\n"), messages...)
}
