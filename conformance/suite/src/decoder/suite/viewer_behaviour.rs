//! What a viewer may do with a file that only a person can judge.

#[derive(Clone, Copy)]
pub enum ViewerBehaviour {
    /// It shows the image on this colour, unless it has a background of its own (#13Background-colour).
    Background([u8; 3]),
    /// It stretches the image, whose pixels have these densities across and down (#13Pixel-dimensions).
    Aspect([usize; 2]),
    /// It shows each pass as that arrives (#13Progressive-display).
    Passes,
}
