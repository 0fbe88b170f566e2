package host

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// isJSON says whether a text is in the grammar of ECMA-404.
func (h *Host) isJSON(args []value) value {
	text := []byte(args[0].GoString())
	h.m.Spend(len(text))
	if json.Valid(text) {
		return interp.True
	}
	var raw json.RawMessage
	if why, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, &raw)); ok && strings.Contains(why.Error(), "max depth") {
		h.m.GiveUp("the JSON text is nested too deeply")
	}
	return interp.False
}
