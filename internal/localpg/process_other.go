//go:build !linux

package localpg

import "syscall"

// adapt has no means here: a server that outlives a kill -9 is stopped at the next start.
func adapt(*syscall.SysProcAttr, owner) {}

func poseAsNobody(*syscall.SysProcAttr) {}
