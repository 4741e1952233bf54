package webhook

import (
	"testing"

	"github.com/parptm/parptm/internal/testkit"
)

func TestOnlyURLsUnderAPlaceAreAccepted(t *testing.T) {
	places, err := ParsePlaces([]string{"https://erp.example/hooks/", "http://ci.example:8080"})
	testkit.Check(t, err)
	for address, accepted := range map[string]bool{
		"https://erp.example/hooks":               true,
		"HTTPS://ERP.example:443/hooks/a?t=1":     true,
		"http://ci.example:8080":                  true,
		"http://ci.example:8080/any/path/":        true,
		"http://ci.example":                       false,
		"http://erp.example/hooks":                false,
		"https://erp.example:444/hooks":           false,
		"https://erp.example/hooks2":              false,
		"https://erp.example?/hooks":              false,
		"https://erp.example.other.example/hooks": false,
		"https://erp.example@other.example/hooks": false,
		"https://user@erp.example/hooks":          false,
		"https://erp.example/hooks/../admin":      false,
		"https://erp.example/hooks/%2e%2e/admin":  false,
		"https://erp.example/hooks/%252e%252e/a":  false,
		"https://erp.example/hooks/..;/admin":     false,
		`https://erp.example/hooks/..\admin`:      false,
		"https://erp.example/hooks/\x00":          false,
		"erp.example/hooks":                       false,
		"":                                        false,
	} {
		testkit.Equal(t, "whether "+address+" is accepted", places.Check(address) == nil, accepted)
	}
	for _, entry := range []string{"erp.example", "https://*.example", "https://erp.example/?a=b", "ftp://erp.example"} {
		_, err := ParsePlaces([]string{entry})
		testkit.Equal(t, "whether the entry "+entry+" is refused", err != nil, true)
	}
}
