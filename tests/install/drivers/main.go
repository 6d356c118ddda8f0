// Usage: app DRIVER STATEMENT...; see ../drivers.py.
package main

import (
	"context"
	"database/sql"
	"fmt"
	"log"
	"os"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx := context.Background()
	pool := must(sql.Open(os.Args[1], ":memory:"))
	for i := 0; i < 3; i++ {
		conn := must(pool.Conn(ctx))
		defer conn.Close()
		for _, statement := range os.Args[2:] {
			if _, err := conn.ExecContext(ctx, statement); err != nil {
				fmt.Println(err)
			}
		}
	}
}
