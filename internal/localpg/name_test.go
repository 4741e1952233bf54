package localpg

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

const strangerID = 54321

// As root, the test runs itself again as a stranger.
func TestAUserWithoutAPasswdEntryStarts(t *testing.T) {
	if os.Geteuid() == strangerID {
		startAsStranger(t)
		return
	}
	if os.Geteuid() != 0 {
		t.Skip("only root can become another user")
	}
	program := filepath.Join(openDir(t), "test")
	if err := os.WriteFile(program, must[[]byte](t)(os.ReadFile(must[string](t)(os.Executable()))), 0o755); err != nil {
		t.Fatal(err)
	}
	again := exec.CommandContext(t.Context(), program, "-test.run="+t.Name(), "-test.v")
	again.Dir, again.Env = "/", []string{"PATH=" + os.Getenv("PATH"), "USER=stranger", "HOME=/"}
	again.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: strangerID, Gid: strangerID}}
	output, _ := again.CombinedOutput()
	says(t, string(output), "\nPASS\n")
}

func startAsStranger(t *testing.T) {
	for _, wrapperPlaces = range [][]string{wrapperPlaces, nil} {
		if wrapperPlaces == nil && exec.CommandContext(t.Context(), "unshare", "--user", "true").Run() != nil {
			t.Skip("this system has no user namespaces")
		}
		s := must[*Server](t)(Start(t.Context(), t.TempDir(), quiet))
		if got := query(t, s, "SELECT current_user"); got != superuser {
			t.Errorf("the user is %s", got)
		}
		s.Stop()
	}
}
