package localpg

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
)

// wrapperPlaces are where Debian, Red Hat and Alpine keep nss_wrapper.
var wrapperPlaces = []string{"/usr/lib/*/libnss_wrapper.so", "/usr/lib*/libnss_wrapper.so"}

// nameless reports whether this process's user id has no passwd entry, as is usual in containers.
func nameless() bool {
	uid := strconv.Itoa(os.Geteuid())
	// Go's own lookup takes this user's name from $USER, and without cgo misses a directory's accounts.
	if output, err := exec.CommandContext(context.Background(), "id", "-un").Output(); !errors.Is(err, exec.ErrNotFound) {
		return err != nil || string(output) == uid+"\n"
	}
	_, err := user.LookupId(uid)
	return err != nil
}

// lendName gives initdb the user name that it insists on. The server needs none.
func lendName(initdb *exec.Cmd, dir string) (forget func(), err error) {
	forget = func() {}
	if !nameless() {
		return forget, nil
	}
	wrappers := matching(wrapperPlaces)
	if len(wrappers) == 0 {
		poseAsNobody(initdb.SysProcAttr)
		return forget, nil
	}
	passwd := filepath.Join(dir, "passwd")
	initdb.Env = append(
		initdb.Env,
		"LD_PRELOAD="+wrappers[0],
		"NSS_WRAPPER_PASSWD="+passwd,
		"NSS_WRAPPER_GROUP=/etc/group",
	)
	entry := fmt.Appendf(nil, "%s:x:%d:%d::/:/bin/false\n", superuser, os.Geteuid(), os.Getegid())
	return func() { _ = os.Remove(passwd) }, os.WriteFile(passwd, entry, 0o600)
}

func nameAdvice() string {
	if !nameless() {
		return ""
	}
	return fmt.Sprintf(
		"; the user id %d has no passwd entry: add one, or install nss_wrapper (apt install libnss-wrapper)",
		os.Geteuid(),
	)
}
