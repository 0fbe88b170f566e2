package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
)

// Settings are what a user may choose.
type Settings struct {
	OnlyNew   bool     `json:"onlyNew"`   // show only what the branch introduces
	Base      string   `json:"base"`      // for OnlyNew; if empty, the merge base with the default branch
	Notes     bool     `json:"notes"`     // show notes too
	Libraries []string `json:"libraries"` // paths, from the workspace's root; if none, they are fetched
}

func (s *server) DidChangeConfiguration(ctx context.Context, params *protocol.DidChangeConfigurationParams) error {
	s.configure(ctx, params.Settings)
	return nil
}

// configure takes the settings that an object names, by themselves or under "stepcheck".
func (s *server) configure(ctx context.Context, data []byte) {
	var sections map[string]json.RawMessage
	if json.Unmarshal(data, &sections) != nil {
		return // clients send null or [] for no settings
	}
	if own := sections["stepcheck"]; strings.HasPrefix(string(own), "{") {
		data = own
	}
	in, _ := s.current()
	settings := in.settings
	settings.Libraries = append([]string{}, settings.Libraries...)
	if err := json.Unmarshal(data, &settings); err != nil {
		s.warn(ctx, fmt.Errorf("the settings were not taken: %w", err))
		return
	}
	for i, path := range settings.Libraries {
		if !filepath.IsAbs(path) {
			settings.Libraries[i] = filepath.Join(in.root, path)
		}
	}
	s.change(func(in *inputs) { in.settings = settings })
}
