//go:build unix

package trial

import (
	"os/exec"
	"syscall"
)

// start gives the child a process group, through which all its threads take their priority.
func start(cmd *exec.Cmd, niceness int) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	err := cmd.Start()
	if err == nil && niceness > 0 {
		_ = syscall.Setpriority(syscall.PRIO_PGRP, cmd.Process.Pid, niceness) // it fails if the server's own is lower
	}
	return err
}
