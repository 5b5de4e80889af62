# Keeps what a visitor reads of a model's page in docs/models: the title, the opening up to its
# first picture, table or code, and three sections.
/^```/ { fenced = !fenced }
NR == 1 { opening = keep = 1 }
opening && /^(!\[|\||```)/ { keep = 0 }
!fenced && /^## / {
    opening = 0
    keep = $0 ~ /^## (How it works|Things to try|Sources) *$/
}
keep && !/^!\[/
