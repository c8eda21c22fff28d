//! `--method ll1` in `check`, `show` and `run`.

use serde_json::json;

use crate::support::{EXPRESSIONS, STATEMENTS, assert_has, parsegen};

const SHARED: &str = r#"%token id number read write
%start program
%%
stmt: id ":=" expr | read id | write expr;
factor: '(' expr ')' | id | number;
add_op: '+' | '-';
mult_op: '*' | '/';
program: stmt_list;
"#;

fn calculator(is_ll: bool) -> String {
    let own = match is_ll {
        true => {
            "stmt_list: stmt stmt_list | %empty;
             expr: term term_tail; term_tail: add_op term term_tail | %empty;
             term: factor fact_tail; fact_tail: mult_op factor fact_tail | %empty;"
        }
        false => {
            "stmt_list: stmt_list stmt | stmt;
             expr: term | expr add_op term; term: factor | term mult_op factor;"
        }
    };
    format!("{SHARED}{own}")
}

#[test]
fn the_calculator_accepts_what_its_lr_grammar_does_and_the_empty_program() {
    let check = parsegen("check --method ll1 --format json", &calculator(true), "");
    assert_eq!((check.status, &check.json()["conflicts"]), (0, &json!([])));
    let verdicts = |input: &str| {
        [("run --method ll1 --format json", true), ("run --format json", false)].map(
            |(command, is_ll)| {
                let result = parsegen(command, &calculator(is_ll), input).json();
                (result["errors"][0]["start"].clone(), result["errors"][0]["expected"].clone())
            },
        )
    };
    let program = "read id id := ( id + number ) * id write id / number - id";
    let words: Vec<&str> = program.split(' ').collect();
    assert!(verdicts(program)[0].0.is_null());
    for left_out in 1..=words.len() {
        let kept = words.iter().enumerate().filter(|word| word.0 != left_out).map(|word| *word.1);
        let input = kept.collect::<Vec<_>>().join(" ");
        let [ll, lr] = verdicts(&input);
        assert_eq!(ll, lr, "{input}");
    }
    assert_eq!(verdicts("").map(|verdict| verdict.0.is_null()), [true, false]);
}

#[test]
fn the_trace_shows_stack_and_input_and_the_derivation_is_leftmost() {
    let grammar = "%%\ns: 'a' s 'b' s | %empty;";
    assert_eq!(
        parsegen("run --method ll1 --trace --derivation", grammar, "a b").output,
        "\
stack             input         action
s $end            'a' 'b' $end  predict 1 (s: 'a' s 'b' s)
'a' s 'b' s $end  'a' 'b' $end  match 'a'
s 'b' s $end      'b' $end      predict 2 (s: %empty)
'b' s $end        'b' $end      match 'b'
s $end            $end          predict 2 (s: %empty)
$end              $end          accept
expansions: 1 2 2
s
=> 'a' s 'b' s  (rule 1)
=> 'a' 'b' s  (rule 2)
=> 'a' 'b'  (rule 2)
"
    );
    let table = parsegen("show --what table --method ll1 --format json", grammar, "").json();
    assert_eq!(table["table"], json!({ "s": { "'a'": [1], "'b'": [2], "$end": [2] } }));
}

#[test]
fn each_kind_of_conflict_has_its_reason_and_remedy() {
    let check = |grammar| parsegen("check --method ll1 --format json", grammar, "");
    let direct = check(EXPRESSIONS);
    assert_eq!(
        (direct.status, &direct.json()["conflicts"][0]["kind"]),
        (1, &json!("left-recursion"))
    );
    assert_has(&direct.errors, &["E: T E_rest ;", "E_rest: '+' T E_rest | %empty ;"]);

    let hidden = check("%%\na: e b 'x' | 'y';\nb: a 'z';\ne: %empty;");
    assert_has(
        &hidden.errors,
        &["left recursion in `a`", "can begin with `b`", "can begin with `a`"],
    );

    let prefix = check("%%\ns: 'i' 'e' | 'i' 'e' 'x';");
    assert_has(&prefix.errors, &["common prefix", "s: 'i' 'e' s_rest ;", "s_rest: %empty | 'x' ;"]);

    let clash = check(STATEMENTS);
    assert_has(&clash.errors, &["FIRST/FOLLOW clash", "`Var: Qualifier • ID`"]);
    let conflicts = &clash.json()["conflicts"];
    assert_eq!((conflicts.as_array().unwrap().len(), &conflicts[0]["token"]), (1, &json!("ID")));
    assert_eq!(conflicts[0]["example"], "REPEAT Stmt UNTIL • ID");
}

#[test]
fn an_else_goes_to_the_nearest_if() {
    let grammar = "%%\ns: 'i' s e | 'x'; e: %empty | 'e' s;";
    let run = |declaration: &str| {
        parsegen("run --method ll1 --derivation", &format!("{declaration}\n{grammar}"), "i i x e x")
    };
    assert_has(&run("").errors, &["warning: FIRST/FOLLOW clash", "`%expect 1`"]);
    assert_has(&run("").output, &["expansions: 1 1 2 4 2 3\n"]);
    assert_eq!((run("%expect 1").errors.as_str(), run("%expect 0").status), ("", 1));
}

#[test]
fn the_table_driven_parser_has_no_depth_limit() {
    let input = "(".repeat(200_000) + &")".repeat(200_000);
    assert_eq!(
        parsegen("run --method ll1 --format dot", "%%\ns: '(' s ')' | %empty;", &input).status,
        0
    );
}

#[test]
fn options_and_lists_give_one_tree_by_every_method_and_have_a_normal_form() {
    let grammar = "%token N\n%%\nlist: '[' separated(item, ',') ']';\n\
        item: N '!'? ('+' | '*')* | wrapped(list)+;\nwrapped(X): '<' X '>';";
    let input = "[N ! + *, <[N, N +]> <[]>, N]";
    let [lr, ll1, cyk] = ["lr1", "ll1", "cyk"].map(|method| {
        let run = parsegen(&format!("run --method {method}"), grammar, input);
        assert_eq!((run.status, run.errors.as_str()), (0, ""), "{method}");
        run.output
    });
    assert_eq!([&ll1, &cyk], [&lr, &lr]);
    let normal = parsegen("show --what cnf", grammar, "").output;
    let verdict = |input| parsegen("run --method cyk", &normal, input).status;
    assert_eq!([input, "[N,]"].map(verdict), [0, 1], "{normal}");
}
