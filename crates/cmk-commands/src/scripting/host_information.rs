//! `cmake_host_system_information` and `site_name`.

use bstr::ByteSlice;
use cmk_interp::{CacheType, Feature, Interp, Outcome, Policy, Stop, bail};
use cmk_values::{Set, Value, cat, list, number, shell, truth};

use super::{os_release, registry, windows_information};

/// Each key, with the flag of `/proc/cpuinfo` that answers it. CMake never finds the last six.
const PROCESSOR_FLAGS: [(&str, &str); 11] = [
    ("HAS_FPU", "fpu"),
    ("HAS_MMX", "mmx"),
    ("HAS_SSE", "sse"),
    ("HAS_SSE2", "sse2"),
    ("HAS_AMD_3DNOW", "3dnow"),
    ("HAS_AMD_3DNOW_PLUS", ""),
    ("HAS_MMX_PLUS", ""),
    ("HAS_SSE_FP", ""),
    ("HAS_SSE_MMX", ""),
    ("HAS_IA64", ""),
    ("HAS_SERIAL_NUMBER", ""),
];

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (out, keys) = match arguments {
        [result, out, query, keys @ ..]
            if result == "RESULT" && query == "QUERY" && !keys.is_empty() =>
        {
            (out, keys)
        }
        _ => bail!("write cmake_host_system_information(RESULT <out-var> QUERY <key>...)"),
    };
    if keys[0] == "WINDOWS_REGISTRY" {
        return registry::query(interp, out, &keys[1..]);
    }
    let (from_sysroot, keys) = match keys {
        [option, choice, keys @ ..] if option == "FROM_SYSROOT" && !keys.is_empty() => {
            interp.use_feature(Feature::FromSysroot)?;
            (truth::is_on(choice), keys)
        }
        _ => (!interp.is_new(Policy::OS_RELEASE_IGNORES_SYSROOT), keys),
    };
    let mut answers = Value::new();
    for key in keys {
        if let Some(answer) = windows_information::answer(interp, key.word()) {
            answers.push_item(answer);
            continue;
        }
        if let Some(answer) = processor_model(interp, key.word()) {
            interp.use_feature(Feature::HostProcessorKeys)?;
            answers.push_item(answer);
            continue;
        }
        answers.push_item(match key.strip_prefix(b"DISTRIB_") {
            Some(name) => distribution(interp, out, name, from_sysroot)?,
            None => machine(interp, key.word())
                .ok_or_else(|| Stop::error(format!("`{key}` is not a key that can be queried")))?,
        });
    }
    interp.set(out, answers);
    Ok(())
}

/// The values of the lines `name : value` in a file of `/proc`.
fn fields(interp: &Interp, file: &str, name: &str) -> Vec<Value> {
    let text = interp.host().read(file.as_bytes()).unwrap_or_default();
    let pairs = text.lines().filter_map(|line| line.split_once_str(":"));
    pairs
        .filter(|(key, _)| key.trim_ascii() == name.as_bytes())
        .map(|(_, it)| it.trim_ascii().into())
        .collect()
}

fn machine(interp: &Interp, key: &str) -> Option<Value> {
    let system = interp.host().system();
    let all = |name| fields(interp, "/proc/cpuinfo", name);
    let first = |name| all(name).into_iter().next().unwrap_or_default();
    let logical = || all("processor").len().max(1);
    let physical = || match number::atoi(&first("cpu cores")) as usize {
        0 => logical(),
        cores => cores * all("physical id").into_iter().collect::<Set<_>>().len().max(1),
    };
    let memory = |names: &[&str]| {
        let sizes = names.iter().flat_map(|name| fields(interp, "/proc/meminfo", name));
        Value::number(sizes.map(|size| number::atoi(&size)).sum::<i64>() / 1024)
    };
    Some(match key {
        "NUMBER_OF_LOGICAL_CORES" => Value::number(logical()),
        "NUMBER_OF_PHYSICAL_CORES" => Value::number(physical()),
        "HOSTNAME" | "FQDN" => system.node,
        "TOTAL_VIRTUAL_MEMORY" => memory(&["SwapTotal"]),
        "AVAILABLE_VIRTUAL_MEMORY" => memory(&["SwapFree"]),
        "TOTAL_PHYSICAL_MEMORY" => memory(&["MemTotal"]),
        "AVAILABLE_PHYSICAL_MEMORY" => memory(&["MemFree", "Buffers", "Cached"]),
        "IS_64BIT" => Value::number(u8::from(usize::BITS == 64)),
        "PROCESSOR_SERIAL_NUMBER" => Value::new(),
        "PROCESSOR_NAME" => first("model name"),
        "PROCESSOR_DESCRIPTION" => cat!(Value::number(physical()), " core ", first("model name")),
        "OS_NAME" => system.name,
        "OS_RELEASE" => system.release,
        "OS_VERSION" => system.version,
        "OS_PLATFORM" => system.machine,
        _ => {
            let (_, flag) = PROCESSOR_FLAGS.iter().find(|(name, _)| *name == key)?;
            Value::number(u8::from(shell::split_unix(&first("flags")).iter().any(|it| it == flag)))
        }
    })
}

/// The keys that came in CMake 4.3.
fn processor_model(interp: &Interp, key: &str) -> Option<Value> {
    let first = |name| fields(interp, "/proc/cpuinfo", name).into_iter().next().unwrap_or_default();
    let cache_size = || number::atoi(&first("cache size"));
    Some(match key {
        "HAS_APIC" => {
            Value::number(u8::from(shell::split_unix(&first("flags")).contains(&"apic".into())))
        }
        "HAS_L1_CACHE" => Value::number(u8::from(cache_size() > 0)),
        "FAMILY_ID" => first("cpu family"),
        "MODEL_ID" => first("model"),
        "MODEL_NAME" => first("model name"),
        "PROCESSOR_APIC_ID" => Value::new(),
        "PROCESSOR_CACHE_SIZE" => Value::number(cache_size()),
        "PROCESSOR_CLOCK_FREQUENCY" => {
            format!("{:.6}", first("cpu MHz").word().parse::<f32>().unwrap_or(0.0)).into()
        }
        "VENDOR_STRING" => first("vendor_id"),
        "VENDOR_ID" => match first("vendor_id").word() {
            "AuthenticAMD" => "Advanced Micro Devices".into(),
            "GenuineIntel" => "Intel Corporation".into(),
            other => other.into(),
        },
        "LOCALE_CHARSET" => {
            let locale =
                ["LC_ALL", "LC_CTYPE", "LANG"].iter().find_map(|it| interp.non_empty_env(it));
            match locale.and_then(|locale| locale.word().split(['.', '@']).nth(1)) {
                _ if interp.host().system().name == "Windows" => "UTF-8".into(),
                Some("utf8" | "utf-8") => "UTF-8".into(),
                charset => charset.unwrap_or("ANSI_X3.4-1968").into(),
            }
        }
        _ => return None,
    })
}

fn distribution(
    interp: &mut Interp,
    out: &Value,
    name: &[u8],
    from_sysroot: bool,
) -> Outcome<Value> {
    let mut release = os_release::read(interp, from_sysroot)?;
    if name != b"INFO" {
        return Ok(release.remove(name).unwrap_or_default());
    }
    release.iter().for_each(|(name, value)| interp.set(cat!(out, "_", name), value));
    Ok(list::join(release.keys().map(|name| cat!(out, "_", name))))
}

pub fn site_name(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [out] = arguments else { bail!("site_name() takes one variable") };
    if interp.get(out).is_none() {
        let name =
            windows_information::computer_name(interp).unwrap_or(interp.host().system().node);
        interp.define_cache(out, name, CacheType::String, "The name of this machine.", false);
    }
    Ok(())
}
