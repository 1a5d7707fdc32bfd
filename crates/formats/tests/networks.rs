//! Networks as people save them.

mod support;

use std::io::Write;

use flate2::write::GzEncoder;
use support::{outline, read};
use throng_core::network::NetworkFile;
use throng_formats::read_network;

const EXPECTED: &str = "007 12 Zoë | 007-12:0.5 12-Zoë:2";

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    let error = read_network(bytes.as_ref(), None, &NetworkFile::default())
        .map(|(network, _)| outline(&network))
        .unwrap_err();
    format!(
        "{error}{}",
        error.setting.as_ref().map_or(String::new(), |setting| format!(" [{setting}]"))
    )
}

#[test]
fn one_network_saved_in_many_ways_is_the_same() {
    let ways = [
        "007,12,0.5\n12,Zoë,2\n",
        "007 12 0,5\n12   Zoë\t2",
        "007|12|.5\n12|Zoë|2.0\n",
        "007\t12\t5e-1\n12\tZoë\t2\n",
        "sep=;\nFrom;To;Weight\n007;12;0,5\n12;Zoë;2\n",
        "\"Source\", \"Destination\", \"Value\"\n\"007\", \"12\", \"0,5\"\n\"12\",\"Zoë\",\"2\"\n",
        "Our friends;;\n;;\n SOURCE ; Target ; weight \n\n007;12;0,5\n;;\n12;Zoë;2\n",
        "Our friends\n\n007,12,0.5\n12,Zoë,2\n",
        "id,weight,target,source\n1,0.5,12,007\n2,2,Zoë,12\n",
        ",from_id,to_id,weight\n0,007,12,0.5\n1,12,Zoë,2\n",
        "\"from\" \"to\" \"weight\"\n\"1\" \"007\" \"12\" 0.5\n\"2\" \"12\" \"Zoë\" 2\n",
        "node1,node2,weight,note\n007,12,0.5,\"a\nb\"\n12,Zoë,2,C# and 100%\n",
        "# FromNodeId\tToNodeId\tWeight\n007\t12\t0.5\n% more\n12\tZoë\t2\n",
        "007 12 {'weight': 0.5, 'colour': 'red'}\n12 Zoë {'weight': np.int64(2)}\n",
        "007,12,0.5\n12,007,0.5\nZoë,12,1.5\nZoë,12,0.5\n12,12,9\n",
        "% sym posweighted\n007 12 0.5\n12 Zoë 2\n",
        ",007,12,Zoë\n007,0,0.5,0\n12,0.5,0,2\nZoë,0,2,0\n",
        "name;Zoë;007;12\n12;2;0,5;\n007;;;0,5\nZoë;;;2\n",
        "Zoë 007 12\nZoë 0 0 2\n007 0 0 0.5\n12 2 0.5 0\n",
        "*Vertices 3\n1 \"007\"\n2 12\n3 \"Zoë\" 0.1 0.2\n*Edges\n1 2 0.5\n2 3 2 c Blue\n",
        "Creator \"x\"\ngraph [ node [ id 0 label \"007\" graphics [ x 1 ] ] node [ id 1 label \"12\" ] node [ id 2 label \"Zo&#235;\" ]\n\
         edge [ source 0 target 1 value 0.5 ] edge [ source 1 target 2 weight 2 ] ]",
        "<graphml><key id='w' for='edge' attr.name='weight'><default>2</default></key><graph edgedefault='undirected'>\n\
         <edge source='007' target='12'><data key='w'>0.5</data></edge><edge source='12' target='Zoë'/></graph></graphml>",
        "<gexf><graph><nodes><node id='007'/><node id='12'/><node id='Zoë'/></nodes>\n\
         <edges><edge source='007' target='12' weight='0.5'/><edge source='Zoë' target='12' weight='2'/></edges></graph></gexf>",
    ];
    for way in ways {
        for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
            let text = way.replace('\n', line_end);
            let marked = format!("\u{feff}{text}");
            let encodings = [
                text.clone().into_bytes(),
                marked.clone().into_bytes(),
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(|c| c as u8).collect(),
                gzipped(text.as_bytes()),
            ];
            for bytes in encodings {
                assert_eq!(outline(&read(bytes)), EXPECTED, "{text:?}");
            }
        }
    }
}

#[test]
fn what_only_looks_like_something_else_is_read_as_it_is() {
    for (text, expected) in [
        ("a,b\nb,c\n", "a b c | a-b b-c"),
        ("a,b\nc,d\n", "a b c d | a-b c-d"),
        ("user1,user2\nuser3,user4\n", "user1 user2 user3 user4 | user1-user2 user3-user4"),
        (
            "Jon Snow,Arya Stark\nArya Stark,Hot Pie\n",
            "Arya Stark Hot Pie Jon Snow | Arya Stark-Hot Pie Arya Stark-Jon Snow",
        ),
        (
            "source,target\n#rust,#wasm\n# a comment\n#wasm,C#\n",
            "#rust #wasm C# | #rust-#wasm #wasm-C#",
        ),
        ("1,2\n#2,3\n900000,2\n", "1 2 900000 | 1-2 2-900000"),
        ("1 2 1082040961\n2 3 1082155839\n", "1 2 3 | 1-2 2-3"),
        ("source,target,id,year\n1,2,7,1999\n", "1 2 | 1-2"),
        ("Source,Target,Type\n2,1,Directed\n2,3,Undirected\n", "1 2 3 | 2>1 2>3 3>2"),
        ("% bip unweighted\n1 1\n", "L1 R1 | L1-R1"),
        ("0 1 0\n0 0 1\n1 0 0\n", "1 2 3 | 1>2 2>3 3>1"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 1\n", "1 2 3 | 1-2"),
        ("%%MatrixMarket matrix array real symmetric\n2 2\n0\n4\n0\n", "1 2 | 1-2:4"),
        ("*vertices 3\n*arcslist\n1 2 3\n", "1 2 3 | 1>2 1>3"),
        (
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 ] directed 1 ]",
            "1 2 | 2>1",
        ),
    ] {
        assert_eq!(outline(&read(text)), expected, "{text}");
    }
}

#[test]
fn a_refusal_names_the_place_and_the_cause() {
    let names = "Hero,Rival\nAl,Bo\nBo,Cy\nCy,Di\nDi,Ed\nEd,Al\n";
    let deep = format!("<graphml>{}", "<a>".repeat(500));
    for (text, expected) in [
        ("", "the file holds no data"),
        ("source,target\n", "the file holds no users"),
        ("1;2\r\r\n3\r\r\n4;5", "line 2: a link needs two users"),
        ("1,2\n2,3\n3,4,5,6\n4,5\n5,6\n6,7\n", "line 3: the line has 4 columns"),
        ("1,2\n\"2,3\n3,4\n", "line 2: a quote is opened and never closed"),
        ("1,2,1\n2,3,x\n3,4,1\n", "line 2: the weight \"x\" is not a number"),
        (
            "1\t2\t1,250\n",
            "line 1: does the comma in \"1,250\" mark decimals or thousands? [decimal]",
        ),
        (
            "1,2,01/02/2024\n",
            "line 1: does the date \"01/02/2024\" start with the day or the month? [dates]",
        ),
        (names, "line 1: is the line with \"Hero\" and \"Rival\" a header, or data? [header]"),
        ("p,q,r,s\n1,2,3,4\n", "this table can be read in several ways; which is meant? [source]"),
        (",a,b,c\na,0,1,0\nb,1,0,0\n", "the matrix has 3 columns but 2 rows"),
        (",a,b,c\na,0,1,0\nb,1,0,0\nd,0,0,0\n", "line 4: the row \"d\" has no column"),
        (",a,b,note\na,0,1,z\nb,1,0,y\n", "line 2: the entry \"z\" is not a number"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: \"3\" is not a user's number from 1 to 2"),
        ("*Vertices 4000000000\n", "line 1: 4,000,000,000 users are more than the limit"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "the file is cut short"),
        ("graph [\nnode [ id 1 ]\n", "line 3: the file is cut short"),
        (
            "<!DOCTYPE g [<!ENTITY a 'b'>]><graphml>&a;</graphml>",
            "line 1: the file declares XML entities",
        ),
        ("<gexf>\n<graph><nodes>", "line 2: the file is cut short"),
        (&deep, "line 1: elements are nested more than 100 deep"),
        ("{\"Ada\": [\"Bo\"]}", "this is JSON, but without"),
        ("2 2\n2\n0 1\n1\n0 1\n", "line 4: snapshot 1 declares 2 links on line 2, but has 1"),
    ] {
        assert!(refusal(text).starts_with(expected), "{text:?} gave: {}", refusal(text));
    }
    assert!(
        refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\0").starts_with("this is not a text file")
    );
    assert!(refusal(&gzipped(b"1,2\n2,3\n")[..15]).starts_with("the packed file is damaged"));
    assert!(
        refusal(gzipped(&gzipped(&vec![b'1'; 1 << 20]).repeat(300)))
            .starts_with("the file unpacks to more than the limit")
    );
}

#[test]
fn every_shared_network_has_its_users_and_links() {
    let Some(folder) = std::env::var_os("THRONG_DATA").map(std::path::PathBuf::from) else {
        // This bypasses the test harness's capture, so that the skip is seen.
        return writeln!(std::io::stderr(), "skipped: THRONG_DATA is not set").unwrap();
    };
    for line in std::fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let (name, expected) = line.split_once('\t').unwrap();
        let graph = read(std::fs::read(folder.join(name)).unwrap()).graph;
        assert_eq!(format!("{}\t{}", graph.users(), graph.links()), expected, "{name}");
    }
}
