#![no_main]

use std::hash::{DefaultHasher, Hash, Hasher};

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use serde_json::{Value, json};

fuzz_target!(|bytes: &[u8]| {
    let _refusal = activity_bands::fuzzing::model(bytes);
});

// Changed bytes are seldom JSON, so most mutations change one value of the tree instead.
fuzz_mutator!(|bytes: &mut [u8], size: usize, room: usize, seed: u32| {
    let mut dice = Dice(DefaultHasher::new());
    seed.hash(&mut dice.0);
    if dice.below(5) > 0
        && let Ok(mut tree) = serde_json::from_slice::<Value>(&bytes[..size])
        && let Some(model) = tree.get_mut("model")
    {
        mutate(model, &mut dice);
        let text = tree.to_string();
        if text.len() <= room {
            bytes[..text.len()].copy_from_slice(text.as_bytes());
            return text.len();
        }
    }
    fuzzer_mutate(bytes, size, room)
});

struct Dice(DefaultHasher);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        bound.hash(&mut self.0);
        self.0.finish() as usize % bound
    }
}

fn mutate(value: &mut Value, dice: &mut Dice) {
    match value {
        Value::Object(fields) if !fields.is_empty() && dice.below(20) > 0 => {
            let index = dice.below(fields.len());
            let field = fields.values_mut().nth(index);
            field.into_iter().for_each(|field| mutate(field, dice));
        }
        Value::Array(items) if !items.is_empty() => {
            let index = dice.below(items.len());
            match dice.below(10) {
                0 => items.truncate(index),
                1 => items.insert(index, items[index].clone()),
                2 => items.swap(0, index),
                3 => items.fill(edge(dice)),
                _ => mutate(&mut items[index], dice),
            }
        }
        _ => *value = edge(dice),
    }
}

fn edge(dice: &mut Dice) -> Value {
    const NUMBERS: [f64; 8] = [-1.0, 0.5, 1e-300, 1e-30, 1e30, 1e300, f64::MAX, f64::MIN];
    match dice.below(8) {
        0 => Value::Null,
        1 => json!(u64::MAX),
        2 | 3 => json!(dice.below(4)),
        _ => json!(NUMBERS[dice.below(NUMBERS.len())]),
    }
}
