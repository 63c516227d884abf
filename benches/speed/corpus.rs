//! A synthetic project in six languages, whose right answer is known.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::Result;

const AREAS: [&str; 6] = ["CART", "PAY", "SHIP", "STOCK", "USER", "TAX"];
const DATES: &str = "createdAt: 2026-01-05T08:00:00Z\n    updatedAt: 2026-02-17T16:45:00Z";

/// Extension, first lines, and a function in which `§` stands for a name and `¶` for a string's content.
const LANGUAGES: [(&str, &str, &str); 6] = [
    (
        "rs",
        "use crate::stock::{Order, Shelf, Shortage};",
        r#"pub fn §(orders: &[Order], shelves: &mut Vec<Shelf>) -> Result<usize, Shortage> {
    // Oldest orders are served first.
    let (mut served, note) = (0, "¶");
    for order in orders.iter().rev().take_while(|order| !order.cancelled) {
        let Some(shelf) = shelves.iter_mut().find(|shelf| shelf.code == order.code) else {
            return Err(Shortage { code: order.code, note: note.into() });
        };
        shelf.count -= order.count.min(shelf.count);
        served += 1;
    }
    Ok(served)
}"#,
    ),
    ("ts", "import { Order, Shelf, Shortage } from \"./stock\";", SCRIPT),
    ("js", "import { Shortage } from \"./stock.js\";", SCRIPT),
    (
        "py",
        "from stock import Order, Shelf, Shortage",
        r#"def §(orders: list[Order], shelves: list[Shelf]) -> int:
    # Oldest orders are served first.
    served, note = 0, "¶"
    for order in reversed([order for order in orders if not order.cancelled]):
        shelf = next((shelf for shelf in shelves if shelf.code == order.code), None)
        if shelf is None:
            raise Shortage(f"{order.code}: {note}")
        shelf.count -= min(order.count, shelf.count)
        served += 1
    return served"#,
    ),
    (
        "go",
        "package stock",
        r#"func §(orders []Order, shelves map[string]*Shelf) (int, error) {
	// Oldest orders are served first.
	served, note := 0, "¶"
	for i := len(orders) - 1; i >= 0 && !orders[i].Cancelled; i-- {
		shelf, found := shelves[orders[i].Code]
		if !found {
			return served, &Shortage{Code: orders[i].Code, Note: note}
		}
		shelf.Count -= min(orders[i].Count, shelf.Count)
		served++
	}
	return served, nil
}"#,
    ),
    (
        "dart",
        "import 'stock.dart';",
        r#"int §(List<Order> orders, Map<String, Shelf> shelves) {
  // Oldest orders are served first.
  var served = 0, note = '¶';
  for (final order in orders.reversed.takeWhile((order) => !order.cancelled)) {
    final shelf = shelves[order.code];
    if (shelf == null) {
      throw Shortage('${order.code}: $note');
    }
    shelf.count -= min(order.count, shelf.count);
    served += 1;
  }
  return served;
}"#,
    ),
];

const SCRIPT: &str = r#"export function §(orders, shelves) {
  // Oldest orders are served first.
  let served = 0, note = "¶";
  for (const order of orders.toReversed().filter((order) => !order.cancelled)) {
    const shelf = shelves.find(({ code }) => code === order.code.replace(/[-']/g, ""));
    if (!shelf) {
      throw new Shortage(`${order.code}: ${note}`);
    }
    shelf.count -= Math.min(order.count, shelf.count);
    served += 1;
  }
  return served;
}"#;

/// The same numbers on every run.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 += 1;
        xxhash_rust::xxh3::xxh3_64(&self.0.to_le_bytes()) as usize % bound
    }
}

/// Writes the project, and in `expected.json` each annotation as `[file, line, id, type]`.
pub fn write(root: &Path, files: usize, percent_annotated: usize) -> Result<()> {
    let mut dice = Dice(0);
    let ids: Vec<_> =
        (0..files / 10).map(|n| format!("FR-{}-{n:03}", AREAS[n % AREAS.len()])).collect();
    let requirement = |id| {
        format!(
            "  - id: {id}\n    title: Serve orders\n    description: Orders MUST be served oldest first.\n    {DATES}\n"
        )
    };
    let task = |(n, id)| {
        format!(
            "  - id: TASK-{n}\n    requirementId: {id}\n    title: Build it\n    status: open\n    {DATES}\n"
        )
    };
    fs::create_dir_all(root)?;
    fs::write(
        root.join("requirements.yaml"),
        format!("requirements:\n{}", ids.iter().map(requirement).collect::<String>()),
    )?;
    fs::write(
        root.join("tasks.yaml"),
        format!("tasks:\n{}", ids.iter().enumerate().step_by(2).map(task).collect::<String>()),
    )?;
    let mut expected = Vec::new();
    for n in 0..files {
        let (extension, header, function) = LANGUAGES[dice.below(LANGUAGES.len())];
        let (top, kind) = if dice.below(10) < 3 { ("tests", "test") } else { ("src", "impl") };
        let folder = format!("{top}/group{}/module{}", n / 400, n / 20);
        let name = format!("{folder}/file{n}.{extension}");
        let (is_annotated, functions) = (dice.below(100) < percent_annotated, 1 + dice.below(24));
        let comment = if extension == "py" { "#" } else { "//" };
        let mut text = format!("{header}\n");
        for number in 0..functions {
            text.push('\n');
            let mut note = "out of stock".to_owned();
            if is_annotated && (number == functions / 2 || dice.below(4) == 0) {
                let id =
                    if dice.below(100) == 0 { "FR-LOST-001" } else { &ids[dice.below(ids.len())] };
                text += &format!("{comment} @req {id}\n");
                expected.push((name.clone(), text.lines().count(), id, kind));
                if dice.below(20) == 0 {
                    note = format!("{comment} @req {}", ids[0]);
                }
            }
            text += &(function.replace('§', &format!("serve{number}")).replace('¶', &note) + "\n");
        }
        fs::create_dir_all(root.join(folder))?;
        fs::write(root.join(name), text)?;
    }
    expected.sort();
    Ok(fs::write(root.join("expected.json"), json!(expected).to_string())?)
}
