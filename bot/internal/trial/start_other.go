//go:build !unix

package trial

import "os/exec"

func start(cmd *exec.Cmd, _ int) error { return cmd.Start() }
