package main

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/client"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/report"
)

type keysCommand struct {
	Create createKeyCommand `cmd:"" help:"Make a key, and print it this once."`
	List   listKeysCommand  `cmd:"" help:"List the keys, with their last use."`
	Revoke revokeKeyCommand `cmd:"" aliases:"delete" help:"Revoke a key by its id."`
}

type adminFlags struct {
	Server     string          `default:"http://localhost:8080" help:"The server's URL."`
	AdminKey   string          `required:"" aliases:"api-key" placeholder:"KEY" help:"The server's --admin-key."`
	Connection connectionFlags `embed:""`
}

func (f adminFlags) connect() (*client.Client, error) {
	return f.Connection.connect(f.Server, f.AdminKey)
}

type createKeyCommand struct {
	Team      string     `required:"" help:"A team exists once it has a key."`
	Role      api.Role   `required:"" help:"viewer or planner."`
	Name      *string    `help:"Who or what the key is for."`
	ExpiresAt *time.Time `placeholder:"TIME" help:"When the key ends, such as 2027-03-15T06:00:00Z."`
	JSON      bool       `help:"Print the key's record as JSON."`
	Admin     adminFlags `embed:""`
}

func (c createKeyCommand) Run(ctx context.Context) error {
	server, err := c.Admin.connect()
	if err != nil {
		return err
	}
	key, err := server.CreateKey(ctx, api.KeyRequest{Team: c.Team, Role: c.Role, Name: c.Name, ExpiresAt: c.ExpiresAt})
	if err != nil {
		return err
	}
	if c.JSON {
		return report.JSON(os.Stdout, key)
	}
	fmt.Fprintf(os.Stderr, "Made the key %s, a %s of %s. It cannot be shown again.\n", key.ID, key.Role, key.Team)
	_, err = fmt.Println(optional.Value(key.Key))
	return err
}

type listKeysCommand struct {
	JSON  bool       `help:"Print JSON."`
	Admin adminFlags `embed:""`
}

func (c listKeysCommand) Run(ctx context.Context) error {
	server, err := c.Admin.connect()
	if err != nil {
		return err
	}
	keys, err := server.Keys(ctx)
	if err != nil {
		return err
	}
	if c.JSON {
		return report.JSON(os.Stdout, api.KeyList{Items: keys})
	}
	orNever := func(moment *time.Time) string {
		if moment == nil {
			return "never"
		}
		return moment.Local().Format(time.DateTime)
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "Id\tTeam\tRole\tName\tLast used\tExpires")
	for _, k := range keys {
		used, expires := orNever(k.LastUsedAt), orNever(k.ExpiresAt)
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%q\t%s\t%s\n", k.ID, k.Team, k.Role, k.Name, used, expires)
	}
	return table.Flush()
}

type revokeKeyCommand struct {
	ID    string     `arg:"" help:"The key's id, as list shows it."`
	Admin adminFlags `embed:""`
}

func (c revokeKeyCommand) Run(ctx context.Context) error {
	server, err := c.Admin.connect()
	if err != nil {
		return err
	}
	return server.DeleteKey(ctx, c.ID)
}
