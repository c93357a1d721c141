package document

import (
	"bytes"
	"fmt"

	"example.org/gencolbench/internal/render/escape"
)

const latexMark = "% Written by runbench from the records, and replaced by each new report.\n"

// latexPreamble needs nothing beyond texlive-latex-recommended.
const latexPreamble = `\documentclass[a4paper]{article}
\usepackage[margin=1.9cm]{geometry}
\usepackage{booktabs,etoolbox,graphicx}
\usepackage[font=small,labelfont=bf,skip=5pt,margin=6pt]{caption}
\input{numbers.tex}
\setlength{\parindent}{0pt}
\setlength{\parskip}{5pt}
\setlength{\emergencystretch}{3em}
\raggedbottom
\preto\section{\par\ifdim\dimexpr\pagegoal-\pagetotal<0.42\textheight\newpage\fi}

% Tables and figures stay in their section, and shrink only if the page is too small.
\newsavebox{\fitted}
\newcommand{\placefitted}{\par
  \ifdim\wd\fitted>\linewidth\sbox{\fitted}{\resizebox{\linewidth}{!}{\usebox{\fitted}}}\fi
  \ifdim\ht\fitted>0.85\textheight\sbox{\fitted}{\resizebox{!}{0.85\textheight}{\usebox{\fitted}}}\fi
  \centerline{\usebox{\fitted}}\par}
\BeforeBeginEnvironment{tabular}{\begin{lrbox}{\fitted}\small}
\AfterEndEnvironment{tabular}{\end{lrbox}\placefitted}
\newcommand{\reportfigure}[3]{\begin{minipage}[t]{#1\linewidth}\vspace{0pt}
  \sbox{\fitted}{\includegraphics{#2}}\placefitted\captionof{figure}{#3}\end{minipage}\hfill}
\newcommand{\reporttable}[2]{\par\medskip\begin{minipage}{\linewidth}\captionof{table}{#2}\end{minipage}\par\nobreak
  \input{#1}}
\newcommand{\reportnote}[1]{\nobreak{\footnotesize\leftskip=0.08\linewidth plus 1fil\rightskip=\leftskip
  \parfillskip=0pt\parskip=2pt\interlinepenalty=10000 #1\par}}

\begin{document}
`

func (d *Document) latex() ([]byte, error) {
	b := bytes.NewBufferString(latexMark + latexPreamble)
	opening := func(text string, warnings []string) {
		fmt.Fprintf(b, "%s\n\n", escape.LaTeX(text))
		for _, warning := range warnings {
			fmt.Fprintf(b, "\\textbf{Warning.} %s\n\n", escape.LaTeX(warning))
		}
	}
	fmt.Fprintf(b, "{\\LARGE %s\\par}\\medskip\n", escape.LaTeX(d.Title))
	opening(d.Summary, d.Warnings)
	for _, s := range d.sections() {
		fmt.Fprintf(b, "\\section{%s}\n", escape.LaTeX(s.Title))
		opening(s.Text, s.Warnings)
		fmt.Fprintf(b, "{\\footnotesize %s\\par}\\medskip\n\n", escape.LaTeX(s.Details))
		for _, row := range figureRows(s) {
			width := "1" // as a share of the line
			if len(row) > 1 {
				width = "0.49"
			}
			for _, f := range row {
				fmt.Fprintf(b, "\\reportfigure{%s}{figures/%s.pdf}{%s}%%\n", width, f.Name, escape.LaTeX(f.Caption))
			}
			b.WriteString("\\par\\medskip\n\n")
		}
		for _, t := range s.Tables {
			fmt.Fprintf(b, "\\reporttable{tables/%s.tex}{%s}\n", t.Name, escape.LaTeX(t.Narrowed().Caption))
			for _, note := range t.Notes {
				fmt.Fprintf(b, "\\reportnote{%s}\n", escape.LaTeX(note))
			}
			b.WriteString("\\medskip\n\n")
		}
		for _, command := range s.Commands {
			fmt.Fprintf(b, "{\\ttfamily\\raggedright %s\\par}\n\n", escape.LaTeX(command))
		}
	}
	b.WriteString("\\end{document}\n")
	return b.Bytes(), nil
}

// latexNumbers defines \result{key}. An unknown key is an error, so that a paper
// cannot quote a number that the records no longer give.
func (d *Document) latexNumbers() ([]byte, error) {
	b := bytes.NewBufferString(latexMark +
		`\providecommand{\result}[1]{\ifcsname result:#1\endcsname\csname result:#1\endcsname
  \else\PackageError{runbench}{The records give no result #1}{The keys are in numbers.tex.}\fi}
\providecommand{\defineresult}[2]{\expandafter\def\csname result:#1\endcsname{#2}}
`)
	for _, s := range d.sections() {
		for _, number := range s.Numbers {
			fmt.Fprintf(b, "\\defineresult{%s}{%s}%% %s\n",
				number.Key, escape.LaTeX(number.Text), escape.LaTeX(number.meaning))
		}
	}
	return b.Bytes(), nil
}
