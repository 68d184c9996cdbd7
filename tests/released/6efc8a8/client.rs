mod shim;
use shim::{Input, Output, Shim, State};

fn print(outputs: &'static [Output]) {
    for output in outputs {
        print!("{}{}{} ", output.name(), output.asm(), if output.is_fence() { "!" } else { "" });
    }
}

fn main() {
    let mut shim = Shim::new();
    assert!(shim.state == State::START);
    print(shim.step(Input::St));
    print(shim.step(Input::Ld));
    print(shim.resume());
    assert!(Some(shim.state) == State::from_index(State::UNKNOWN.index()) && State::COUNT == 2);
    print(shim.flush());
    println!("{}", Input::ALL[6].name());
}
