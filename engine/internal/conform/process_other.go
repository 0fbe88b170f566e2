//go:build !unix

package conform

import "os/exec"

// runAsGroup runs a command. Here only its own process is ended at the time limit.
func runAsGroup(cmd *exec.Cmd) error { return cmd.Run() }
