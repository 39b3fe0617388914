pub fn explore(
    _: Option<&str>,
    _: bool,
    _: Box<dyn Fn() -> crate::Budget>,
) -> Result<(), Box<dyn std::error::Error>> {
    Ok(())
}
