package marker

import (
	"encoding/json"

	"github.com/stepcheck/stepcheck/internal/outcome"
)

// A Witness is the program that an entry shows, kept so that the next search can try it first.
type Witness struct {
	// Commit is the head on which it was last seen to go wrong.
	Commit string `json:"commit"`
	// Data is the JSON of an outcome.Witness. It quotes a stranger's text, so it is stored in base64.
	Data []byte `json:"data"`
}

// Keep returns a witness in its stored form.
func Keep(w outcome.Witness, commit string) *Witness {
	data, _ := json.Marshal(w) // cannot fail
	return &Witness{commit, data}
}

// Read returns the witness, or nil if there is none that can be read.
func (w *Witness) Read() *outcome.Witness {
	var read outcome.Witness
	if w == nil || json.Unmarshal(w.Data, &read) != nil {
		return nil
	}
	return &read
}
