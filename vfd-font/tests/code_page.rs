//! The code pages against Python's codecs.

use vfd_font::CodePage;

#[test]
fn each_page_decodes_as_python_does() {
    const BYTES: [u8; 10] = [0x80, 0x84, 0x8E, 0x9D, 0xA4, 0xB5, 0xD0, 0xD5, 0xE3, 0xF2];
    // `?` is a gap or a control character. Katakana is from JIS X 0201.
    let expected = [
        ("katakana", "????､ｵﾐﾕ??"),
        ("cp437", "ÇäÄ¥ñ╡╨╒π≥"),
        ("cp737", "ΑΕΟζν╡╨╒ή≥"),
        ("cp775", "ĆäÄØżĄąšŃ“"),
        ("cp850", "ÇäÄØñÁðıÒ‗"),
        ("cp852", "ÇäÄŁĄÁđŇŃ˛"),
        ("cp855", "ђёјЮцхлНсЫ"),
        ("cp857", "ÇäÄØñÁº?Ò?"),
        ("cp858", "ÇäÄØñÁð€Ò‗"),
        ("cp860", "ÇãÃÙñ╡╨╒π≥"),
        ("cp862", "\u{5D0}\u{5D4}\u{5DE}¥ñ╡╨╒π≥"),
        ("cp863", "ÇÂÀÙ¨╡╨╒π≥"),
        ("cp864", "°▒└\u{FEFB}¤\u{665}\u{FEAB}\u{FEBB}\u{FEDB}\u{FEE5}"),
        ("cp865", "ÇäÄØñ╡╨╒π≥"),
        ("cp866", "АДОЭд╡╨╒уЄ"),
        ("cp869", "??―έΑΚΤΩιυ"),
        ("cp1250", "€„Žť¤µĐŐăň"),
        ("cp1251", "Ђ„Ћќ¤µРХгт"),
        ("cp1252", "€„Ž?¤µÐÕãò"),
        ("cp1253", "€„??¤µΠΥγς"),
        ("cp1254", "€„??¤µĞÕãò"),
        ("cp1255", "€„??₪µ\u{5C0}\u{5F1}\u{5D3}\u{5E2}"),
        ("cp1256", "€„\u{698}\u{200C}¤µ\u{630}\u{635}\u{645}\u{64D}"),
        ("cp1257", "€„ˇ¯¤µŠÕćņ"),
        ("cp1258", "€„??¤µĐƠă\u{323}"),
        ("iso-8859-7", "????€΅ΠΥγς"),
    ];
    assert_eq!(expected.len(), CodePage::ALL.len());
    for (name, text) in expected {
        let page = CodePage::ALL.iter().find(|page| page.name() == name).unwrap();
        assert_eq!(String::from_iter(BYTES.map(|byte| page.decode(byte).unwrap_or('?'))), text, "{name}");
    }
}

#[test]
fn encoding_reverses_decoding_and_never_touches_controls() {
    for &page in CodePage::ALL {
        for byte in 0..=255 {
            if let Some(c) = page.decode(byte) {
                assert!(!c.is_control() && !byte.is_ascii_control(), "{byte:02X} of {page:?}");
                assert_eq!(page.encode(c), Some(byte), "{page:?}");
            }
        }
        assert_eq!(('\0'..' ').chain('\x7F'..='\u{9F}').find_map(|c| page.encode(c)), None, "{page:?}");
    }
}

#[test]
fn the_euro_is_only_in_the_later_pages() {
    let pages = [CodePage::Cp858, CodePage::Cp1252, CodePage::Iso8859_7, CodePage::Cp850, CodePage::Cp437];
    assert_eq!(pages.map(|page| page.encode('€')), [Some(0xD5), Some(0x80), Some(0xA4), None, None]);
}
