//! What the headings of a part list mean. A heading matches whole, never by a part of it.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::Unit;

/// What a heading says that its column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Size,
    Length,
    Width,
    Height,
    /// The sides as coordinates: `X` alone is a length, and `X` with `Y` a rectangle.
    X,
    Y,
    Depth,
    Thickness,
    Quantity,
    Label,
    Material,
    Rotate,
    /// Yes means that the piece must not turn.
    Grain,
    Weight,
    Enabled,
    Cost,
}

use Meaning::*;

/// For each meaning, its names in folded form. Of two columns with the same meaning, the one in
/// the earlier group wins.
const NAMES: &[(Meaning, &[&str])] = &[
    (
        Size,
        &[
            "size|sizes|item size|piece size|part size|cut size|file size|filesize|capacity|dimensions\
         |dimension|grosse|groesse|taille|tamano",
            "duration|durations|time|runtime|run time|elapsed|seconds|secs|minutes|hours|tokens|bytes\
         |token count|num tokens|n tokens|load|volume|dauer|duree",
        ],
    ),
    (
        Length,
        &[
            "length|lengths|len|part length|piece length|item length|stock length|bar length|lange\
         |laenge|longueur|longitud|largo|lunghezza|lengte|comprimento|dlugosc|langd|delka|длина",
            "l|lg",
        ],
    ),
    (
        Width,
        &[
            "width|widths|part width|piece width|item width|sheet width|breite|largeur|ancho|anchura\
         |larghezza|breedte|largura|szerokosc|bredd|sirka|ширина",
            "w|b",
        ],
    ),
    (
        Height,
        &[
            "height|heights|part height|piece height|item height|sheet height|hohe|hoehe|hauteur|alto\
         |altura|altezza|hoogte|wysokosc|hojd|vyska|высота",
            "h",
        ],
    ),
    (X, &["x"]),
    (Y, &["y"]),
    (Depth, &["depth|tiefe|profondeur"]),
    (
        Thickness,
        &[
            "thickness|thick|thk|material thickness|dicke|starke|staerke|epaisseur|espesor|grosor\
         |spessore|dikte|espessura|grubosc|tjocklek|tloustka|толщина",
            "t",
        ],
    ),
    (
        Quantity,
        &[
            "quantity|quantities|qty|qnty|quant|count|copies|demand|pieces|pcs|piece count|no off\
         |number of pieces|no of pieces|number of parts|qty required|quantity required|qty needed\
         |anzahl|anz|menge|stuck|stueck|stuckzahl|stueckzahl|stk|quantite|qte|cantidad|cant\
         |quantita|qta|aantal|quantidade|qtd|ilosc|antal|pocet|количество|кол во",
            "amount|num|n|q|nb|units|needed|required|available|in stock|on hand|frequency",
        ],
    ),
    (
        Label,
        &[
            "label|labels|name|part name|item name|piece name|designation|bezeichnung|benennung|nom\
         |nombre|nome|naam|nazwa|denominacion|designazione|наименование|название",
            "description|desc|part|item|piece|component|title|file|filename|file name|path|test\
         |test name|task|job|teil|bauteil|beschreibung|libelle|descripcion|descrizione|pieza",
            "id|ref|reference|mark|tag|code|sku|part no|part number|part id|item id|pos|position|no|nr",
        ],
    ),
    (
        Material,
        &[
            "material|material name|materials|stock material|werkstoff|materialname|materiau|matiere\
         |nom de la matiere|nom matiere|materialbezeichnung|nom du materiau|materiale|materiaal|nombre del material\
         |nome del materiale|материал",
            "profile|profil|species",
        ],
    ),
    (
        Rotate,
        &["rotate|can rotate|canrotate|may rotate|rotation|rotatable|allow rotation|allow rotate\
         |rotation allowed|drehbar|drehen|pivoter|girar"],
    ),
    (
        Grain,
        &["grain|grained|has grain|grain direction|grain lock|follow grain|oriented|orientation\
         |fixed|fixed orientation|no rotate|no rotation|lock rotation|maserung|faserrichtung|fil\
         |sens du fil|veta|venatura"],
    ),
    (Weight, &["weight|weights|wt|mass|gewicht|poids|peso"]),
    (Enabled, &["enabled|active|include|included|aktiv|actif"]),
    (Cost, &["cost|price|unit cost|unit price|kosten|preis|prix|cout|precio|prezzo|prijs"]),
];

/// Beside the name of a side: the size to cut, which wins over the finished size.
const RAW: &str = "raw|rough|cut|cutting|roh|zuschnitt|debit|de debit|brut|brute|bruto|en bruto|bruta\
                   |grezza|grezzo|ruw|corte|de corte";

/// Beside the name of a side: the finished size, which counts only where there is no other.
const FINISHED: &str = "finished|final|net|fertig|finie";

/// A heading that is understood.
#[derive(Debug, Clone, Copy)]
pub(super) struct Heading {
    pub(super) meaning: Meaning,
    /// Lower is better.
    pub(super) rank: usize,
}

pub(super) fn is_one_of(words: &str, word: &str) -> bool {
    words.split('|').any(|known| known == word)
}

/// Lower case, without accents, with single spaces for all punctuation.
pub(super) fn fold(text: &str) -> String {
    const ACCENTED: &str = "àáâãäåąçćčèéêëęěìíîïłñńòóôõöøřśšùúûüýźżž";
    const PLAIN: &[u8] = b"aaaaaaaccceeeeeeiiiilnnoooooorssuuuuyzzz";
    let mut folded = String::new();
    for character in text.chars().take(200).flat_map(char::to_lowercase) {
        match character {
            'ß' => folded.push_str("ss"),
            '\u{300}'..='\u{36f}' => {}
            _ if character.is_ascii_alphanumeric() => folded.push(character),
            _ if character.is_alphanumeric() => {
                let accent = ACCENTED.chars().position(|accented| accented == character);
                folded.push(accent.map_or(character, |index| PLAIN[index].into()));
            }
            _ if folded.is_empty() || folded.ends_with(' ') => {}
            _ => folded.push(' '),
        }
    }
    folded.truncate(folded.trim_end().len());
    folded
}

/// A heading without its bracketed text or closing unit, folded, and the unit that it names.
pub(super) fn split_unit(heading: &str) -> (String, Option<Unit>) {
    let (outside, inside) = match heading.split_once(['(', '[', '{']) {
        Some((before, rest)) => (before, rest.split([')', ']', '}']).next().unwrap_or(rest).trim()),
        None => (heading, ""),
    };
    let bracketed = Unit::named(inside).or_else(|| {
        let words = fold(inside);
        words.rsplit(' ').find_map(Unit::named)
    });
    let name = fold(&spaced(outside));
    match name.rsplit_once(' ').and_then(|(name, last)| Some((name, Unit::named(last)?))) {
        Some((name, unit)) => {
            let name = name.strip_suffix(" in").or(name.strip_suffix(" en")).unwrap_or(name);
            (name.into(), bracketed.or(Some(unit)))
        }
        None => {
            let inch_mark = outside.trim_end().ends_with(['"', '″']).then_some(Unit::INCH);
            // A heading may be nothing but its unit: `seconds`, `bytes`.
            let own = Unit::named(&name).filter(|_| name.len() > 3);
            (name, bracketed.or(inch_mark).or(own))
        }
    }
}

/// The unit in a cell that holds nothing else: `mm` or `[mm]`.
pub(super) fn unit_alone(cell: &str) -> Option<Unit> {
    Unit::named(cell.trim_matches(['(', ')', '[', ']'])).filter(is_no_letter)
}

/// In `Height (H)` and `Breite B`, the letter is the side's own, and not hours or bytes.
fn is_no_letter(unit: &Unit) -> bool {
    !matches!(unit.symbol(), "h" | "B" | "t")
}

/// The unit that a heading names.
pub(super) fn unit_of(heading: &str) -> Option<Unit> {
    let is_side = understand(heading)
        .is_some_and(|known| matches!(known.meaning, Length | Width | Height | Depth | Thickness));
    split_unit(heading).1.filter(|unit| !is_side || is_no_letter(unit))
}

/// `PartName` as `Part Name`. Text in mixed case that is known as it stands is left alone.
fn spaced(text: &str) -> String {
    let mut spaced = String::new();
    for character in text.chars().take(200) {
        if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(character);
    }
    if look_up(&fold(text)).is_some() { text.into() } else { spaced }
}

fn look_up(name: &str) -> Option<Heading> {
    static HEADINGS: LazyLock<HashMap<&str, Heading>> = LazyLock::new(|| {
        let mut headings = HashMap::new();
        for &(meaning, groups) in NAMES {
            for (group, names) in groups.iter().enumerate() {
                let heading = Heading { meaning, rank: 2 * group + 1 };
                headings.extend(names.split('|').map(|name| (name, heading)));
            }
        }
        headings
    });
    HEADINGS.get(name).copied()
}

/// A side with a word before or after it, as in `Length - raw` or `Cut width`.
fn qualified_side(name: &str) -> Option<Heading> {
    let splits = name.match_indices(' ').map(|(at, _)| (&name[..at], &name[at + 1..]));
    let mut readings = splits.flat_map(|(first, second)| [(first, second), (second, first)]);
    readings.find_map(|(side, qualifier)| {
        let rank = [RAW, "", FINISHED].iter().position(|words| is_one_of(words, qualifier))?;
        let meaning = look_up(side)?.meaning;
        matches!(meaning, Length | Width | Height | Thickness).then_some(Heading { meaning, rank })
    })
}

pub(super) fn understand(heading: &str) -> Option<Heading> {
    // No heading starts with a digit, and this spares the rows of numbers a look-up.
    if heading.is_empty() || heading.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let (whole, (name, _)) = (fold(heading), split_unit(heading));
    let known = |name: &str| look_up(name).or_else(|| qualified_side(name));
    // `Length - ...` in a language that is not listed may be the size to cut, so it is a rival.
    let dashed = || {
        let side = look_up(&fold(heading.split_once(" - ")?.0))?;
        matches!(side.meaning, Length | Width).then_some(side)
    };
    known(&whole).or_else(|| known(&name)).or_else(dashed)
}
