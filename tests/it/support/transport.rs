//! Writes small SAS transport files of whole numbers, in columns as short as CDC's.

/// A file with these columns, each a name and a length in bytes.
pub(crate) fn write(
    columns: &[(&str, u8)],
    rows: impl IntoIterator<Item = impl AsRef<[u32]>>,
) -> Vec<u8> {
    let marker = |part: &str, digits: &str| {
        format!("HEADER RECORD*******{part:8}HEADER RECORD!!!!!!!{digits:0<30}  ").into_bytes()
    };
    let pad = |file: &mut Vec<u8>| file.resize(file.len().next_multiple_of(80), b' ');
    let mut file = [
        marker("LIBRARY", ""),
        vec![b' '; 160],
        marker("MEMBER", "000000000000000001600000000140"),
        marker("DSCRPTR", ""),
        vec![b' '; 160],
        marker("NAMESTR", &format!("{:010}", columns.len())),
    ]
    .concat();

    let mut start = 0;
    for &(name, length) in columns {
        let mut description = [0; 140];
        (description[1], description[5], description[87]) = (1, length, start);
        description[8..16].copy_from_slice(format!("{name:8}").as_bytes());
        file.extend(description);
        start += length;
    }
    pad(&mut file);
    file.extend(marker("OBS", ""));

    for row in rows {
        for (&number, &(_, length)) in row.as_ref().iter().zip(columns) {
            file.extend(&ibm(number)[..length.into()]);
        }
    }
    pad(&mut file);
    file
}

fn ibm(number: u32) -> [u8; 8] {
    let Some(log) = number.checked_ilog(16) else {
        return [0; 8];
    };
    let hex_digits = u64::from(log) + 1;
    ((64 + hex_digits) << 56 | u64::from(number) << (56 - 4 * hex_digits)).to_be_bytes()
}
