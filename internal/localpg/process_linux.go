package localpg

import (
	"syscall"

	"golang.org/x/sys/unix"
)

// adapt ends the server with this process, even after a kill -9, and lets it
// through folders that only root may enter.
func adapt(attributes *syscall.SysProcAttr, o owner) {
	attributes.Pdeathsig = syscall.SIGINT
	if o.needsAccess {
		attributes.AmbientCaps = []uintptr{unix.CAP_DAC_OVERRIDE}
	}
}
