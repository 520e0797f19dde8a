alert_running:
  fields:
    event_code:
      selector:
        select:
          translation_key: event_code
          multiple: true
          custom_value: true
          sort: true
          options:
            [adr, ava, avw, blu, bzw, cae, cdw, cem, cfa, cfw, dsw, ean, eat, eqw, evi,
            eww, ffa, ffs, ffw, fla, fls, flw, frw, hls, hmw, hua, huw, hwa, hww, lae,
            lew, mep, nic, nmn, nuw, rhw, smw, sps, spw, sqw, ssa, ssw, sva, svr, svs,
            toa, toe, tor, tra, trw, tsa, tsw, vow, wsa, wsw]
    level:
      selector:
        select:
          translation_key: level
          multiple: true
          options: [warning, emergency, watch, statement]
    include_drills:
      required: true
      default: false
      selector:
        boolean:
