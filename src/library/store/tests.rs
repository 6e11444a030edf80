use super::*;
use crate::array::{Value, room};
use crate::dialect::Dialect;
use crate::workspace::Object;

fn id(library: Option<u32>, name: &str) -> WorkspaceId {
    let name = name.into();
    WorkspaceId { library, name }
}

fn image(count: i64) -> Image {
    let mut image = Image::empty();
    image
        .objects
        .push(("X".into(), Object::Variable(Value::ints(0..count))));
    image
}

fn load(library: &Library, account: u32, id: &WorkspaceId) -> Result<Image> {
    Ok(library
        .load(account, id, Reader::period(Dialect::default()))?
        .image)
}

fn is_improper<T>(outcome: Result<T>) -> bool {
    matches!(outcome, Err(Refusal::Improper(_)))
}

#[test]
fn names_are_listed_as_first_saved() {
    let root = tempfile::tempdir().unwrap();
    let library = Library::open(root.path().join("new"));
    assert_eq!(library.list(1001, None), Ok(vec![]));
    let long = "∆".repeat(77);
    for name in ["Z", "../A", &long, "Z"] {
        library.save(1001, &id(None, name), &image(3)).unwrap();
    }
    assert_eq!(
        library.list(1001, Some(1001)).unwrap(),
        ["Z", "../A", &long]
    );
    library.remove(1001, &id(None, "Z")).unwrap();
    assert_eq!(load(&library, 1001, &id(None, "Z")), Err(Refusal::NotFound));
    assert_eq!(load(&library, 1001, &id(None, "../A")), Ok(image(3)));
}

#[test]
fn only_the_saver_changes_a_workspace() {
    let root = tempfile::tempdir().unwrap();
    let library = Library::open(root.path().into());
    assert!(is_improper(library.list(1001, Some(5))));
    assert!(is_improper(library.save(
        1001,
        &id(Some(5), "CONTINUE"),
        &image(1)
    )));
    for shared in [id(Some(5), "A"), id(Some(1001), "A")] {
        library.save(1001, &shared, &image(2)).unwrap();
        assert!(is_improper(library.save(1002, &shared, &image(9))));
        assert!(is_improper(library.remove(1002, &shared)));
        assert_eq!(load(&library, 1002, &shared), Ok(image(2)));
    }
    assert_eq!(library.list(1002, Some(5)).unwrap(), ["A"]);
    assert!(is_improper(library.list(1002, Some(1001))));
}

#[test]
fn rival_saves_leave_one_whole_copy() {
    let root = tempfile::tempdir().unwrap();
    let library = Library::open(root.path().into());
    std::thread::scope(|scope| {
        for count in [3000, 5000] {
            let library = &library;
            scope.spawn(move || {
                for _ in 0..5 {
                    library.save(1001, &id(None, "A"), &image(count)).unwrap();
                    let seen = load(library, 1001, &id(None, "A")).unwrap();
                    assert!(seen == image(3000) || seen == image(5000));
                }
            });
        }
    });
}

#[test]
fn a_workspace_that_is_too_large_is_refused() {
    let root = tempfile::tempdir().unwrap();
    let library = Library::open(root.path().into());
    library.save(1001, &id(None, "A"), &image(1000)).unwrap();
    room::set_size(9000);
    assert_eq!(load(&library, 1001, &id(None, "A")), Ok(image(1000)));
    room::set_size(3000);
    assert!(matches!(
        load(&library, 1001, &id(None, "A")),
        Err(Refusal::NoSpace(_))
    ));
}
