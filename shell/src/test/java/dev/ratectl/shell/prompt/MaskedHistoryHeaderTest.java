package dev.ratectl.shell.prompt;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaskedHistoryHeaderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          pause --rpc-header 'X-Key: a -b' -y          | pause --rpc-header 'X-Key: ***' -y
          --rpc-header="2=X-Key: abc" chain show       | --rpc-header='2=X-Key: ***' chain show
          --rpcHeader 'A: b' --rpc_header 'C: d'       | --rpcHeader 'A: ***' --rpc_header 'C: ***'
          pause --rpc-header X-Key: Bearer abc -y      | pause --rpc-header *** -y
          pause --rpc-header 'X-Key: abc -def          | pause --rpc-header ***
          pause --rpc-heder X-Key:\\ -abc              | pause --rpc-heder ***
          pause '--rpc-header=X-Key: abc'              | pause '--rpc-header=***
          export RATECTL_RPC_HEADER='X-Key: abc'       | export RATECTL_RPC_HEADER='X-Key: ***'
          caller check --header 'X-Key: a b' --ip ::1  | caller check --header 'X-Key: ***' --ip ::1
          caller block --header X-Key=abc --for 1h     | caller block --header *** --for 1h
          caller block -H 'X-Key: abc' -HX-Key:abc     | caller block -H 'X-Key: ***' -H***
          caller block --heder X-Key: Bearer abc       | caller block --heder ***
          caller block -H 'Authorization: Bearer' abc  | caller block -H 'Authorization: ***'
          caller block --header X-Key: -abc --for 1h   | caller block --header *** --for 1h
          caller block --reason 'a pL4nt9Ed7' -H X-Key=pL4nt9Ed7 | caller block --reason 'a ***' -H ***
          caller block --header @key.txt --for 1h      | caller block --header @key.txt --for 1h
          caller show -H k=sha256:0123456789abcdef0123456789abcdef | caller show -H k=sha256:0123456789abcdef0123456789abcdef
          caller show --claim https://a.example/org=x  | caller show --claim https://a.example/org=x
          guard --webhook https://t0ken.example/a,b -y | guard --webhook *** -y
          guard --webhook='hooks.example/a b' -y       | guard --webhook=*** -y
          RATECTL_WEBHOOK=hooks.example/a guard        | RATECTL_WEBHOOK=*** guard
          pause --reason 'incident: 12'                | pause --reason 'incident: 12'
          """)
  void aHeadersValueIsNotKeptHoweverItWasTyped(String typed, String kept) {
    var history = new MaskedHistory();
    history.add(typed);

    assertThat(history.get(0)).isEqualTo(kept);
  }
}
