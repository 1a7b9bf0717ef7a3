package proof_test

import (
	"fmt"
	"log"
	"os"

	"github.com/recalled/recalled/proof"
)

// An auditor needs a saved receipt and the server's public key, and nothing else.
func ExampleVerifyReceipt() {
	keys, err := proof.ParseKeys("recalled+42d0e61c+AZHpiFiuRE33MmuGEQsHjUnyZs0kNVeo/WwE08IT4y81")
	if err != nil {
		log.Fatal(err)
	}
	saved, err := os.ReadFile("testdata/receipt.json")
	if err != nil {
		log.Fatal(err)
	}
	event, checkpoint, err := proof.VerifyReceipt(saved, keys)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s at %s is event %d of %d\n", event.Action, event.OccurredAt, event.Seq, checkpoint.Size)
	// Output: invoice.paid at 2026-03-01T10:00:00.000Z is event 2 of 3
}
