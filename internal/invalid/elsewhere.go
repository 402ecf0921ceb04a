package invalid

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var msgElsewhere = i18n.Define("invalid.elsewhere", "see %s", "见 %s")

// Elsewhere names, within a message, the field path of something that a fault
// contradicts. As part of the message it crosses gRPC, and [Relocate] can find it again.
func Elsewhere(path string) i18n.Message { return msgElsewhere.With(path) }

// Relocate rewrites each [Elsewhere] of a message, as whoever knows the input rewrites
// the fault's own place: from a field path to a line or a cell.
func Relocate(message i18n.Message, find func(path string) i18n.Message) i18n.Message {
	_, args := message.Parts()
	if len(args) == 0 {
		return message
	}
	if path, isPath := args[0].(string); isPath && message.Is(msgElsewhere) {
		return msgElsewhere.With(find(path))
	}
	moved := make([]any, len(args))
	for i, arg := range args {
		moved[i] = arg
		if inner, ok := arg.(i18n.Message); ok {
			moved[i] = Relocate(inner, find)
		}
	}
	return message.With(moved...)
}
