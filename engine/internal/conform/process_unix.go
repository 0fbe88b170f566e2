//go:build unix

package conform

import (
	"os/exec"
	"syscall"
)

// runAsGroup runs a command, and leaves none of the processes that it has started.
func runAsGroup(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	if err := cmd.Start(); err != nil {
		return err
	}
	err := cmd.Wait()
	_ = cmd.Cancel() // it fails if none is left
	return err
}
