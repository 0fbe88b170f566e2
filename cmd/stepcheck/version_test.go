package main

import (
	"runtime/debug"
	"testing"
)

func TestDescribeBuild(t *testing.T) {
	commit := debug.BuildSetting{Key: "vcs.revision", Value: "0123456789abcdef0123456789abcdef01234567"}
	changed := debug.BuildSetting{Key: "vcs.modified", Value: "true"}
	for want, info := range map[string]debug.BuildInfo{
		"(devel)":                      {},
		"v1.2.3":                       {Main: debug.Module{Version: "v1.2.3"}},
		"v1.2.3 (commit 0123456789ab)": {Main: debug.Module{Version: "v1.2.3"}, Settings: []debug.BuildSetting{commit}},
		"(devel) (commit 0123456789ab, with changes)": {Settings: []debug.BuildSetting{commit, changed}},
	} {
		if got := describeBuild(&info); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
