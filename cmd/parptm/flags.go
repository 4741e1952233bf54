package main

import (
	"crypto/x509"
	"encoding/json"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/client"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/planfile"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/solver"
)

type searchFlags struct {
	Algorithm      *api.Algorithm `placeholder:"NAME" help:"ptm-plus (default) or ptm."`
	Model          *api.Model     `placeholder:"NAME" help:"cooperative (default) or independent."`
	Islands        *int           `placeholder:"N" help:"Subpopulations. Defaults to threads."`
	Threads        *int           `placeholder:"N" help:"The most goroutines to use. Defaults to the whole pool."`
	TimeLimit      *float64       `placeholder:"SECONDS" help:"Defaults to 10, unless --iterations is given."`
	Iterations     *int           `placeholder:"N" help:"Stop after so many iterations. Such a run is reproducible."`
	StallLimit     *float64       `placeholder:"SECONDS" help:"Stop after so long without gain."`
	Target         *json.Number   `placeholder:"COST" help:"Stop at this cost."`
	StopAtBound    *string        `placeholder:"NAME" help:"Stop at this bound, such as optimal."`
	StopAtGap      *float64       `placeholder:"PERCENT" help:"Stop once the plan is proved to be within this gap."`
	Prove          *bool          `help:"Look for a lower bound and a proof (default). --prove=false gives all the time to the search."`
	Seed           *int64         `placeholder:"N" help:"Drawn, if not given."`
	PopulationSize *int           `placeholder:"N" help:"Members on each island."`
	FixThreshold   *float64       `placeholder:"SHARE" help:"The share of members that must agree on a position to fix it."`
	MaxAge         *int           `placeholder:"N" help:"Iterations for which a job stays fixed."`
}

func (f searchFlags) options() api.Options { return fields.As[api.Options](f) }

// planFlags name jobs, so they suit one instance and not a folder.
type planFlags struct {
	InitialSequence []string     `sep:"none" placeholder:"ID,..." help:"A plan to start from. It may lack jobs."`
	Pinned          []string     `sep:"none" placeholder:"ID,..." help:"These jobs come first, in this order."`
	InitialPlan     []string     `sep:"none" placeholder:"FILE" help:"A schedule or result to start from, or L1=A,C for each machine."`
	PinnedPlan      []string     `sep:"none" placeholder:"MACHINE=ID,..." help:"These jobs come first on their machine. Repeat it, or give a file."`
	PinUntil        *api.Moment  `placeholder:"MOMENT" help:"Jobs that start before this in the initial plan keep their machine and order."`
	MoveWeight      *json.Number `placeholder:"COST" help:"Move a job of the initial plan only where that saves this much."`
}

// namesFile tells a plan's file from a plan that is written out.
func namesFile(values []string) bool {
	if len(values) != 1 {
		return false
	}
	_, err := os.Stat(values[0])
	return err == nil || !runs.IsPlanText(values[0])
}

// lists returns the plans as text, and the initial plan's file if it has one.
func (f planFlags) lists() (lists runs.Lists, initial *intake.File, err error) {
	lists = fields.As[runs.Lists](f)
	if namesFile(f.InitialPlan) {
		file, err := readFile(f.InitialPlan[0])
		if err != nil {
			return lists, nil, err
		}
		lists.InitialPlan, initial = nil, &file
	}
	if namesFile(f.PinnedPlan) {
		lists.PinnedPlan[0], err = planAsJSON(f.PinnedPlan[0])
	}
	return lists, initial, err
}

func planAsJSON(path string) (string, error) {
	file, err := readFile(path)
	if err != nil {
		return "", err
	}
	plan, err := planfile.Read(file.Name, file.Data, intake.DefaultLimits.Bytes)
	if err != nil {
		return "", err
	}
	text, err := json.Marshal(plan)
	return string(text), err
}

// readingFlags converts to intake.Params.
type readingFlags struct {
	Name          string `help:"The instance's name. Defaults to the file's."`
	Start         string `placeholder:"DATE" help:"When the plan starts, such as 2027-03-15T06:00."`
	Now           string `placeholder:"MOMENT" help:"Plan nothing before this: a date, a time from the start, or now."`
	TimeUnit      string `placeholder:"UNIT" help:"seconds, minutes (default), hours or days."`
	TimeZone      string `placeholder:"ZONE" help:"The zone of dates that state none, such as Europe/Berlin."`
	DateOrder     string `placeholder:"ORDER" help:"How to read 03/04/2027: dmy or mdy."`
	DecimalMark   string `placeholder:"MARK" help:"How to read 1,234: point or comma."`
	Encoding      string `placeholder:"NAME" help:"The code page of text that is not Unicode."`
	InitialFamily string `placeholder:"FAMILY" help:"The family that the machine is set up for."`
	DefaultSetup  string `placeholder:"TIME" help:"The setup of any pair that is not given."`
	Columns       string `placeholder:"FIELD=HEADER,..." help:"Headers that are not recognised."`
	JobsSheet     string `placeholder:"SHEET" help:"The workbook's sheet of jobs."`
	SetupsSheet   string `placeholder:"SHEET" help:"The workbook's sheet of setups."`
	Speed         string `placeholder:"SPEED" help:"For coordinates: distance per unit of time, or km/h for latitude and longitude."`
	Depot         string `placeholder:"NAME" help:"The row or label at which a route starts."`
	ReturnToDepot *bool  `help:"Whether each route ends at the depot. With a table of vehicles it does, unless this is false."`
	SetupWeight   string `placeholder:"COST" help:"The cost of one unit of setup time."`
	Answers       string `placeholder:"WHAT:SUBJECT=VALUE;..." help:"Answers to the reader's questions, as check offers them."`
	Mapping       string `placeholder:"FILE" help:"Read the tables as this mapping says. For submit it may be the name of a stored one."`
	Strict        bool   `help:"Refuse the files while any question, unsupported rule or assumption stands."`
}

// inputFlags name an instance's files, and say how to read them.
type inputFlags struct {
	Files   []string     `arg:"" name:"file" sep:"none" help:"JSON, wtsds text, CSV or xlsx, in any order; - for standard input."`
	Reading readingFlags `embed:"" group:"Reading"`
}

func (f readingFlags) params() (intake.Params, error) {
	params := fields.As[intake.Params](f)
	if f.Mapping == "" {
		return params, nil
	}
	file, err := readFile(f.Mapping)
	params.MappingFile = &file
	return params, err
}

// look fails only if a file cannot be opened.
func (f inputFlags) look(earlier *api.Schedule) (intake.Reading, error) {
	params, err := f.Reading.params()
	params.Earlier = earlier
	if err != nil {
		return intake.Reading{}, err
	}
	files, err := f.read()
	if err != nil {
		return intake.Reading{}, err
	}
	return intake.Look(files, params, intake.DefaultLimits), nil
}

func (f inputFlags) read() (files []intake.File, _ error) {
	for _, path := range f.Files {
		file, err := readFile(path)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// instanceFlags are what solve and submit have in common.
type instanceFlags struct {
	Input  inputFlags  `embed:""`
	Search searchFlags `embed:"" group:"Search"`
	Plan   planFlags   `embed:"" group:"Planning again"`
	Out    outputFlags `embed:""`
}

func readFile(path string) (intake.File, error) {
	file, source := intake.File{}, os.Stdin
	var err error
	if path != "-" {
		source, err = os.Open(path)
		if err != nil {
			return file, invalid("%v", err)
		}
		defer func() { _ = source.Close() }()
		file.Name = path
	}
	limit := intake.DefaultLimits.Bytes
	file.Data, err = io.ReadAll(io.LimitReader(source, limit+1))
	if err != nil {
		return file, invalid("%v", err)
	}
	if int64(len(file.Data)) > limit {
		return file, invalid("%s is larger than the limit of %d bytes", path, limit)
	}
	return file, nil
}

type poolFlags struct {
	CPUs int `name:"cpus" placeholder:"N" help:"Threads that search, over all runs. Defaults to GOMAXPROCS."`
}

func (f poolFlags) pool() (*solver.Pool, error) {
	if f.CPUs < 0 || f.CPUs > 4096 {
		return nil, invalid("--cpus is %d: give a number from 1 to 4096", f.CPUs)
	}
	pool := solver.NewPool(f.CPUs)
	// With a processor to spare, requests and timers need not wait for a search to be preempted.
	runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), pool.Size()+1))
	return pool, nil
}

type clientFlags struct {
	APIKey     string          `name:"api-key" placeholder:"KEY" help:"The server's key, if it needs one."`
	Connection connectionFlags `embed:""`
}

func (f clientFlags) connect(server string) (*client.Client, error) {
	return f.Connection.connect(server, f.APIKey)
}

type connectionFlags struct {
	CACert   string        `name:"ca-cert" placeholder:"FILE" help:"Trust the certificates in this PEM file, in place of the system's."`
	RetryFor time.Duration `default:"1m" help:"How long to retry while the server is away or busy."`
}

func (f connectionFlags) connect(server, key string) (*client.Client, error) {
	config := client.Config{Server: server, APIKey: strings.TrimSpace(key), Patience: f.RetryFor, Notices: os.Stderr}
	if f.CACert != "" {
		file, err := readFile(f.CACert)
		if err != nil {
			return nil, err
		}
		config.Authorities = x509.NewCertPool()
		if !config.Authorities.AppendCertsFromPEM(file.Data) {
			return nil, invalid("--ca-cert: %s holds no PEM certificate", f.CACert)
		}
	}
	return client.New(config)
}
