package localpg

import (
	"errors"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// owner is the account that the server runs as, since PostgreSQL refuses root.
type owner struct {
	// credential is nil for this process's own account.
	credential *syscall.Credential
	// needsAccess is set if the way to the data leads through a closed folder.
	needsAccess bool
}

func findOwner(dir, data string) (owner, error) {
	if os.Geteuid() != 0 {
		return owner{}, nil
	}
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return owner{}, err
	}
	o := owner{credential: accountFor(data)}
	if o.credential == nil {
		return o, errors.New(
			"PostgreSQL cannot run as root, and there is no account named postgres or nobody: run parptm as an ordinary user",
		)
	}
	for ; dir != "/"; dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err != nil || info.Mode()&0o001 == 0 {
			o.needsAccess = true
		}
	}
	return o, nil
}

// accountFor keeps to the account that owns existing data.
func accountFor(data string) *syscall.Credential {
	if info, err := os.Stat(data); err == nil {
		if stat, ok := info.Sys().(*syscall.Stat_t); ok && stat.Uid != 0 {
			return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}
		}
	}
	for _, name := range []string{"postgres", "nobody"} {
		if account, err := user.Lookup(name); err == nil {
			uid, _ := strconv.Atoi(account.Uid)
			gid, _ := strconv.Atoi(account.Gid)
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
		}
	}
	return nil
}

func (o owner) give(path string) error {
	if o.credential == nil {
		return nil
	}
	return os.Chown(path, int(o.credential.Uid), int(o.credential.Gid))
}

// adopt makes restored data the server's, and closes it to others as PostgreSQL demands.
func (o owner) adopt(data string) error {
	info, err := os.Stat(data)
	if err != nil {
		return err
	}
	if info.Mode().Perm()&0o027 != 0 {
		if err := os.Chmod(data, 0o700); err != nil {
			return err
		}
	}
	if stat, ok := info.Sys().(*syscall.Stat_t); !ok || o.credential == nil || stat.Uid == o.credential.Uid {
		return nil
	}
	root, err := os.OpenRoot(data)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	// The folder itself comes last, so that a start which is cut short is made up for.
	err = fs.WalkDir(root.FS(), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		return root.Lchown(path, int(o.credential.Uid), int(o.credential.Gid))
	})
	if err != nil {
		return err
	}
	return o.give(data)
}
