//! The files that come beside a network, and telling them apart.

use throng_core::communities::CommunityFile;
use throng_core::network::NetworkFile;
use throng_formats::{
    FileKind, identify, read_attributes, read_communities, read_network, read_recipe,
    read_skill_matrix,
};

const LINKS: &[u8] = b"1,2\n2,3\n3,4\n4,5\n5,6\n";

#[test]
fn communities_are_read_in_each_layout() {
    let (network, _) = read_network(LINKS, None, &NetworkFile::default()).unwrap();
    for (text, expected) in [
        ("1;0\n2;0\n3;1\n", "1:0 2:0 3:1"),
        ("1;0;0.25\n2;0;0.5\n3;1;1\n", "1:0 2:0 3:1"),
        ("1;0;7\n2;0;8\n3;1;9\n4;1;3\n", "1:0 2:0 3:1 4:1"),
        ("Id,Label,Modularity Class\n1,Al,red\n2,Bo,\n3,Cy,blue\n", "1:red 3:blue"),
        ("id,community\nann,1\nbob,2\n", "ann:1 bob:2"),
        ("id,community\n1,NaN\n2,n/a\n3,none\n", "3:none"),
        ("team,who\nred,1\nred,2\nblue,2\n", "1:red 2:blue+red"),
        ("1 2 3\n3 4 5 6\n", "1:0 2:0 3:0+1 4:1 5:1 6:1"),
        ("1,2,3\n4,5,6\n", "1:0 2:0 3:0 4:1 5:1 6:1"),
        ("circle0\t1\t2\ncircle1\t2\n", "1:circle0 2:circle0+circle1"),
        ("family 1 2 3\nwork 3 4\n", "1:family 2:family 3:family+work 4:work"),
        ("1\t1 2 \n2\t1 \n3\t2 \n4\t2 \n", "1:1+2 2:1 3:2 4:2"),
    ] {
        let (read, _) =
            read_communities(text.as_bytes(), Some(&network.ids), &CommunityFile::default())
                .unwrap();
        let labels = |communities: &[u32]| {
            communities
                .iter()
                .map(|&community| read.labels.get(community))
                .collect::<Vec<_>>()
                .join("+")
        };
        let users: Vec<String> = read
            .users
            .iter()
            .zip(read.of_user.iter())
            .map(|(id, communities)| format!("{id}:{}", labels(communities)))
            .collect();
        assert_eq!(users.join(" "), expected, "{text}");
    }
    let error = read_communities(b"1;0\n2\n3;1\n", None, &CommunityFile::default()).unwrap_err();
    assert_eq!(error.line, Some(2));
}

#[test]
fn a_table_of_users_adds_columns_and_users() {
    let with_table =
        |table: &str| read_network(LINKS, Some(table.as_bytes()), &NetworkFile::default());
    let (network, reading) = with_table("Name;ID;Age\nAl;1;30\nZed;9;\n").unwrap();
    assert_eq!(
        (network.graph.users(), reading.user_attributes),
        (7, vec!["Name".into(), "Age".into()])
    );
    assert_eq!(
        [0, 1, 6].map(|user| network.label_column().unwrap().get(user)),
        [Some("Al"), None, Some("Zed")]
    );
    assert!(
        with_table("id,x\n1,a\n1,b\n")
            .unwrap_err()
            .to_string()
            .contains("line 3: the user \"1\" has an earlier row")
    );
    assert!(
        with_table("id,x\nq,a\n")
            .unwrap_err()
            .message
            .starts_with("no id in column \"id\" is a user")
    );
}

#[test]
fn frequencies_may_be_shares_percentages_or_counts() {
    for text in [
        "Pet,cat,0.25\nPet,dog,0.75\n",
        "Attribute;Value;Percent\nPet;cat;25\n;dog;75\n",
        "Pet\tCount\ncat\t3\ndog\t9\n",
    ] {
        let (attributes, _) = read_attributes(text.as_bytes()).unwrap();
        assert_eq!(
            (attributes[0].name.as_str(), attributes[0].values[1].frequency),
            ("Pet", 0.75),
            "{text}"
        );
    }
    assert_eq!(read_attributes(b"Pet,cat,0.25\nPet,dog,lots\n").unwrap_err().line, Some(2));
}

#[test]
fn a_skill_matrix_has_its_names_on_either_side() {
    for text in [
        "A,B\n.2,.25\n.5,.1\n",
        "A\t20%\t25%\nB\t50%\t10%\n",
        "Skills\n;A;B\nA;0,2;0,25\nB;0,5;0,1\n",
    ] {
        assert_eq!(
            read_skill_matrix(text.as_bytes()).unwrap(),
            (vec!["A".into(), "B".into()], vec![vec![0.2, 0.25], vec![0.5, 0.1]])
        );
    }
}

#[test]
fn a_configurations_fault_names_its_line() {
    let start = "<config>\n<attribute name='A'><param><value>x</value><frequency>1</frequency></param></attribute>\n";
    let error = read_recipe(
        format!("{start}<profile id='0'><params>1</params></profile></config>").as_bytes(),
    )
    .unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("line 3: \"Profile 0\" has the unknown value \"1\" for \"A\"")
    );
}

#[test]
fn dropped_files_are_told_apart() {
    let homes: String = (0..40).map(|user| format!("{user};{}\n", user % 3)).collect();
    for (name, text, kind) in [
        ("a.csv", "1;2\n2;3\n", FileKind::Network),
        ("a.csv", &homes, FileKind::Communities),
        ("communities.csv", "source,target\n1,2\n", FileKind::Network),
        ("a.csv", "id,community\n1,2\n", FileKind::Communities),
        ("a.csv", "Id,Label\n1,Al\n", FileKind::Users),
        ("a.csv", "attribute,value,frequency\nA,x,1\n", FileKind::Attributes),
        ("a.txt", " {}", FileKind::Recipe),
        ("a.txt", "<?xml version='1.0'?><config/>", FileKind::Recipe),
    ] {
        assert_eq!(identify(name, text.as_bytes()), kind, "{text}");
    }
}
