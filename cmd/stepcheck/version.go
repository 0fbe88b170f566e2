package main

import (
	"cmp"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// release is the version that a packager gives with -ldflags "-X main.release=v1.2.3".
var release string

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "version",
		Short:             "Print the version, and the commit that it was built from",
		Args:              usage(0),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "stepcheck version", cmd.Root().Version)
			return err
		},
	}
}

func buildInfo() *debug.BuildInfo {
	info, _ := debug.ReadBuildInfo()
	return cmp.Or(info, &debug.BuildInfo{})
}

// version is one word, for tools.
func version() string { return versionOf(buildInfo()) }

func versionOf(info *debug.BuildInfo) string { return cmp.Or(release, info.Main.Version, "(devel)") }

// describeBuild adds to the version the commit of the clone, if it was built from one.
func describeBuild(info *debug.BuildInfo) string {
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	switch commit := settings["vcs.revision"]; {
	case commit == "":
		return versionOf(info)
	case settings["vcs.modified"] == "true":
		return fmt.Sprintf("%s (commit %.12s, with changes)", versionOf(info), commit)
	default:
		return fmt.Sprintf("%s (commit %.12s)", versionOf(info), commit)
	}
}
