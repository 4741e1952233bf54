package localpg

import (
	"os"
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

// poseAsNobody starts a process in a user namespace, where this user has the id of nobody.
func poseAsNobody(attributes *syscall.SysProcAttr) {
	const nobody = 65534
	attributes.Cloneflags = syscall.CLONE_NEWUSER
	attributes.UidMappings = []syscall.SysProcIDMap{{ContainerID: nobody, HostID: os.Geteuid(), Size: 1}}
	attributes.GidMappings = []syscall.SysProcIDMap{{ContainerID: nobody, HostID: os.Getegid(), Size: 1}}
}
