package language_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"denote/denote/language"
	"denote/denote/style"
	"denote/syntax/source"
)

// An autograder runs a student's file, whatever its language, under limits.
func Example() {
	l, err := language.Find("", "square.while")
	if err != nil {
		log.Fatal(err)
	}
	p, err := l.Parse(source.New("square.while", "y := x * x"), nil)
	if err != nil {
		log.Fatal(err)
	}
	ctx, options := context.Background(), language.Options{Args: []string{"x=7"}, Limits: style.Limits{MaxSteps: 1000}}

	result, err := p.Run(ctx, options)
	fmt.Print(result.State, err, "\n")

	comparison, err := p.Compare(ctx, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(comparison.Verdict, "-", comparison.Reason)

	report, err := p.Explain(ctx, options)
	fmt.Println(report.Panes[0].Title, report.Panes[0].Outcome, err)
	// Output:
	// x = 7
	// y = 49
	// <nil>
	// agree - all 5 styles end in x = 7, y = 49
	// bigstep normal <nil>
}

func ExampleLanguage_Compare() {
	lua, _ := language.Find("lua", "")
	file := source.New("half.lua", "print('half:')\nprint(10 / 2)")
	versions := language.Settings{"lua": "5.1,5.4"}.Variants()
	comparison, err := lua.Compare(context.Background(), file, language.Options{Style: style.BigStep}, versions...)
	if err != nil {
		log.Fatal(err)
	}
	_, _ = os.Stdout.WriteString(comparison.Report().Detail)
	// Output:
	// first difference, in line 2 of the output:
	//   5.1:       5
	//   5.4:       5.0
	// printed at half.lua:2
}
