use rsfec::internals::protocol::{checksum_step, reply_values, request, DECODE, END};

#[test]
fn a_reply_with_any_bit_changed_or_any_byte_lost_is_refused() {
    let asked = request(DECODE, &[1, 0x3fff]);
    assert_eq!(asked, [DECODE, 0, 1, 0x7f, 0x7f, END]);
    let body = [0, 0, 0x12, 0x34];
    let checksum = asked.iter().chain(&body).fold(0, |sum, &byte| checksum_step(sum, byte.into()));
    let reply = [&body[..], &[(checksum >> 7) as u8, checksum as u8 & 0x7f, END]].concat();
    assert_eq!(reply_values(&asked, &reply), Some(vec![0, 0x12 << 7 | 0x34]));

    assert_eq!(reply_values(&request(DECODE, &[3, 0x3fff]), &reply), None);
    for index in 0..reply.len() {
        assert_eq!(reply_values(&asked, &[&reply[..index], &reply[index + 1..]].concat()), None);
        for bit in 0..8 {
            let mut damaged = reply.clone();
            damaged[index] ^= 1 << bit;
            assert_eq!(reply_values(&asked, &damaged), None);
        }
    }
}
