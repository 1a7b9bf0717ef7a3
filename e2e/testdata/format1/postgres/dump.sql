
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.actors (
    log_id bigint NOT NULL,
    actor_key bigint NOT NULL,
    actor_id text NOT NULL COLLATE pg_catalog."C",
    folded_id text NOT NULL,
    folded_name text NOT NULL,
    folded_email text NOT NULL COLLATE pg_catalog."C",
    seal bigint NOT NULL
);

CREATE TABLE public.api_keys (
    id text NOT NULL,
    project_id text NOT NULL,
    name text NOT NULL,
    prefix text NOT NULL,
    digest bytea NOT NULL,
    scopes text NOT NULL,
    environments text,
    created_at bigint NOT NULL,
    expires_at bigint,
    last_used_at bigint,
    revoked_at bigint
);

CREATE TABLE public.attempts (
    destination_id text NOT NULL,
    at bigint NOT NULL,
    id text NOT NULL,
    event_id text NOT NULL,
    events bigint NOT NULL,
    status bigint NOT NULL,
    outcome text NOT NULL,
    took_micros bigint NOT NULL,
    reply bytea
);

CREATE TABLE public.daily_counts (
    log_id bigint NOT NULL,
    day bigint NOT NULL,
    kind_key bigint NOT NULL,
    events bigint NOT NULL
);

CREATE TABLE public.destinations (
    id text NOT NULL,
    project_id text NOT NULL,
    log_id bigint NOT NULL,
    created_at bigint NOT NULL,
    settings bytea NOT NULL,
    disabled_reason text NOT NULL,
    cursor_seq bigint NOT NULL,
    epoch bigint NOT NULL,
    replay_from bigint NOT NULL,
    replay_through bigint NOT NULL,
    unanswered bigint NOT NULL,
    failed_in_a_row bigint NOT NULL,
    paused_until bigint NOT NULL,
    held_until bigint NOT NULL,
    last_success_at bigint,
    last_failure_at bigint,
    lease_holder text NOT NULL,
    lease_until bigint NOT NULL
);

CREATE TABLE public.events (
    log_id bigint NOT NULL,
    seq bigint NOT NULL,
    occurred_at bigint NOT NULL,
    recorded_at bigint NOT NULL,
    anonymized_at bigint,
    kind_key bigint NOT NULL,
    actor_key bigint NOT NULL,
    organization_key bigint NOT NULL,
    address_key bigint NOT NULL,
    target_key bigint NOT NULL,
    replay_key bigint NOT NULL,
    do_not_forward boolean NOT NULL,
    id bytea NOT NULL,
    environment text NOT NULL,
    organization text NOT NULL,
    action text NOT NULL,
    actor_type text NOT NULL,
    actor_id text NOT NULL,
    actor_name text NOT NULL,
    actor_email text NOT NULL,
    targets text NOT NULL,
    severity text NOT NULL,
    category text NOT NULL,
    ip_address text NOT NULL,
    user_agent text NOT NULL,
    idempotency_key text NOT NULL,
    description text NOT NULL,
    metadata bytea NOT NULL,
    salts bytea NOT NULL,
    hash bytea NOT NULL,
    prev_hash bytea NOT NULL,
    signature bytea NOT NULL,
    erasure_seal bytea NOT NULL
);

CREATE TABLE public.invitations (
    id text NOT NULL,
    digest bytea NOT NULL,
    project_id text NOT NULL,
    email text NOT NULL,
    role text NOT NULL,
    invited_by text NOT NULL,
    expires_at bigint NOT NULL
);

CREATE TABLE public.keyring_versions (
    version bigint NOT NULL,
    fingerprint text NOT NULL,
    created_at bigint NOT NULL
);

CREATE TABLE public.kinds (
    log_id bigint NOT NULL,
    kind_key bigint NOT NULL,
    target_type text NOT NULL COLLATE pg_catalog."C",
    environment text NOT NULL,
    action text NOT NULL COLLATE pg_catalog."C",
    folded_action text NOT NULL,
    actor_type text NOT NULL COLLATE pg_catalog."C",
    severity text NOT NULL,
    category text NOT NULL COLLATE pg_catalog."C",
    seal bigint NOT NULL
);

CREATE TABLE public.known_origins (
    user_id text NOT NULL,
    digest bytea NOT NULL
);

CREATE TABLE public.leases (
    name text NOT NULL,
    holder text NOT NULL,
    expires_at bigint NOT NULL
);

CREATE SEQUENCE public.log_ids
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

CREATE TABLE public.logs (
    log_id bigint NOT NULL,
    public_id text NOT NULL,
    kind text NOT NULL,
    owner text NOT NULL,
    size bigint NOT NULL,
    removals bigint NOT NULL,
    usage_month bigint NOT NULL,
    usage_count bigint NOT NULL,
    last_hash bytea NOT NULL,
    edge bytea NOT NULL,
    retention_digest bytea NOT NULL,
    checkpoint text NOT NULL,
    seal bytea NOT NULL
)
WITH (fillfactor='20', toast_tuple_target='8160');

CREATE TABLE public.members (
    project_id text NOT NULL,
    user_id text NOT NULL,
    role text NOT NULL,
    created_at bigint NOT NULL
);

CREATE TABLE public.mentions (
    log_id bigint NOT NULL,
    seq bigint NOT NULL,
    mention_key bigint NOT NULL,
    occurred_at bigint NOT NULL
);

CREATE TABLE public.projects (
    id text NOT NULL,
    name text NOT NULL,
    plan text NOT NULL,
    environments text NOT NULL,
    public_receipts boolean NOT NULL,
    derive_keys boolean NOT NULL,
    event_log_id bigint NOT NULL,
    history_log_id bigint NOT NULL,
    created_at bigint NOT NULL,
    deleted_at bigint
);

CREATE TABLE public.retention_checkpoints (
    log_id bigint NOT NULL,
    first_seq bigint NOT NULL,
    last_seq bigint NOT NULL,
    seqs bytea NOT NULL,
    purged_count bigint NOT NULL,
    erased_parts bigint NOT NULL,
    first_occurred_at bigint NOT NULL,
    last_occurred_at bigint NOT NULL,
    last_hash bytea NOT NULL,
    reason text NOT NULL,
    purged_at bigint NOT NULL,
    seal bytea NOT NULL
);

CREATE TABLE public.retention_policies (
    log_id bigint NOT NULL,
    policy text NOT NULL
);

CREATE TABLE public.retries (
    destination_id text NOT NULL,
    seq bigint NOT NULL,
    event_id text NOT NULL,
    attempts bigint NOT NULL,
    due_at bigint,
    outcome text NOT NULL
);

CREATE TABLE public.schema_migrations (
    version integer NOT NULL,
    applied_at bigint NOT NULL
);

CREATE TABLE public.sessions (
    id text NOT NULL,
    digest bytea NOT NULL,
    user_id text NOT NULL,
    awaits_code boolean NOT NULL,
    ip_address text NOT NULL,
    user_agent text NOT NULL,
    created_at bigint NOT NULL,
    last_seen_at bigint NOT NULL,
    expires_at bigint NOT NULL
);

CREATE TABLE public.throttles (
    digest bytea NOT NULL,
    attempts bigint NOT NULL,
    expires_at bigint NOT NULL
);

CREATE TABLE public.tickets (
    digest bytea NOT NULL,
    user_id text,
    expires_at bigint NOT NULL
);

CREATE TABLE public.tiles (
    log_id bigint NOT NULL,
    level bigint NOT NULL,
    "position" bigint NOT NULL,
    hashes bytea NOT NULL
);

CREATE TABLE public.users (
    id text NOT NULL,
    email text NOT NULL,
    name text NOT NULL,
    password_hash text NOT NULL,
    operator boolean NOT NULL,
    totp_secret bytea,
    totp_enabled boolean NOT NULL,
    totp_step bigint NOT NULL,
    recovery_digests text NOT NULL,
    activity_log_id bigint NOT NULL,
    created_at bigint NOT NULL
);

CREATE TABLE public.verifications (
    log_id bigint NOT NULL,
    finished_at bigint NOT NULL,
    result text NOT NULL
);

INSERT INTO public.actors VALUES (2, 850002980994418629, '', '', 'command line', '', 3776744251652949325);
INSERT INTO public.actors VALUES (3, 5901965210342160591, 'user_7puspcnwk6gyxcvuwzli', 'user_7puspcnwk6gyxcvuwzli', '', '', 1819317984223934739);
INSERT INTO public.actors VALUES (2, 7734509611114677087, 'user_7puspcnwk6gyxcvuwzli', 'user_7puspcnwk6gyxcvuwzli', 'test owner', 'owner@example.com', 8947355981577355917);
INSERT INTO public.actors VALUES (1, 6274923643339093903, 'u_1', 'u_1', 'élodie', 'elodie@example.com', 3768543448073888749);
INSERT INTO public.actors VALUES (1, 8072730949100415547, '[deleted]', '[deleted]', '', '', 2049262890317519085);
INSERT INTO public.actors VALUES (2, 8308445195786396251, 'key_6ziwdvtjq7y5p5woc75x', 'key_6ziwdvtjq7y5p5woc75x', 'first key', '', 5825615120933849869);

INSERT INTO public.api_keys VALUES ('key_6ziwdvtjq7y5p5woc75x', 'proj_52lhwghqmada34n524gi', 'First key', 'rec_live_3hq6w23w', '\xc5edaf07471fcdc175f94d4658d89462b6942ef196475409dda78db34eda0861', '["events:write","events:read","exports:read","actors:delete","embed:write"]', '["production"]', 1797746980924811, NULL, 1797746981037646, NULL);

INSERT INTO public.destinations VALUES ('dest_ayj7vuj6s2nkwz3g4bpd', 'proj_52lhwghqmada34n524gi', 1, 1797746982562708, '\x0002097a2379b45f327538416512ef4541d9701aefda057f038164ddbcc1e8d0ab1ecc679b9be27453831a9ee3ae555e99a161de68aa9a057e10a49fab2262c67d7e4b7f5d8ebf18c25ce7aa54ca8dab8bf3328334a65518170c878461d842f3c3599324def0eb2e9ef7f9a345dcd04c91ce91e19647dd62a37931310d9a752f3fa3f3e3581b7d1d147d0c3a4ae97d2a121fb28fc3a3ba31d3e04c2311ba0afb25949594b396f0747d850648421c65a129eb252677d19590c13e1acf97dc8c', '', 24, 0, 0, 0, 0, 0, 0, 0, NULL, NULL, '', 0);

INSERT INTO public.events VALUES (2, 1, 1797746980923093, 1797746980923093, NULL, 5947254970081181023, 850002980994418629, 0, 0, 8322984043082324897, 0, false, '\x01a29211f83b7ca7b6fc9ea7d08f8868', 'production', '', 'project.created', 'operator', '', 'Command line', '', '[{"type":"project","id":"proj_52lhwghqmada34n524gi","name":"My project"}]', 'INFO', '', '', '', '', '', '\x', '\x1009c734335f47d8cb9aa103810347e1d1108ba670633eeee71f7513601137fb1b1c109c96fd173667e5ed920cbf3b90e82c45', '\x99b6ed487ad4d09fd69a83a5bc305050f63be3138400494909599b782e7a579b', '\x', '\x0001c2887ea10bf9856bd7f5c0f5868b4d452e380697fa15782f4cacbc8283d3da24', '\x');
INSERT INTO public.events VALUES (2, 2, 1797746980925453, 1797746980925453, NULL, 4661948575288992701, 850002980994418629, 0, 0, 3974624169318064643, 0, false, '\x01a29211f83d76e289d8a8a969c262e0', 'production', '', 'api_key.created', 'operator', '', 'Command line', '', '[{"type":"api_key","id":"key_6ziwdvtjq7y5p5woc75x","name":"First key"}]', 'INFO', '', '', '', '', '', '\x00011214b560c7fce1e63ae1435e003daace937f5c4a649908e226c36503f6af2d9edfea9374a28c233b6451bc029485fed043960f20848516933a913233522f2200edf08b0284160e412b8ae14ee57da22738bd5931a9026308cbd3fae1e25c695c940ad805fc50ee45cd71b596df2dcec364c4294b10f7ce5efeba095da6beefc4dce3c7ce0baeceb1bca7db31e42e30025b324fc92abf4912f856bdd19a6925446a73836c2b', '\x10c5bbb6ef86b49b5677168d9b403847071062985b233d0f36a47949a1e245461a1910f8584716eefbf796f6d7336fd5058332', '\x872a8866fe285fd43d6cf73570f9348fb54e6f28ff6d9ecfbd4d62faec8c4b9f', '\x99b6ed487ad4d09fd69a83a5bc305050f63be3138400494909599b782e7a579b', '\x000133da974504791abe113beba89bf2dd4d096589d18c24b6155ad52dba8f941ddc', '\x');
INSERT INTO public.events VALUES (3, 1, 1797746981015742, 1797746981015742, NULL, 511862220742561125, 5901965210342160591, 0, 8106355756222072059, 0, 0, false, '\x01a29211f8977a3c87ccf0490961370f', 'production', '', 'login.success', 'user', 'user_7puspcnwk6gyxcvuwzli', '', '', '', 'INFO', '', '127.0.0.1', 'curl/7.88.1', '', '', '\x00012f2f0fe0583056b4c6c19052a1b46b3ac08ca69246e365763e2a13bf057b0473800a30bf30b25a04556e3e2927a02a4bb9', '\x103ff599954f3371b878349cefe7842c9f106439564fc4fde53f217fbf485af90536', '\x4027fed6ecd9042d9c9de5279aeca2a1841d8de4cd510c6062de0e74fdb41455', '\x', '\x00015de61a541feb0a525e4ba2944470a86bd9a563f222ee1e158aa9a3338a4732ae', '\x');
INSERT INTO public.events VALUES (2, 3, 1797746981017689, 1797746981017689, NULL, 1906674246918263893, 7734509611114677087, 0, 3607834085911755125, 8902514183003203057, 0, false, '\x01a29211f899725a94cb7f81b03c85a0', 'production', '', 'member.added', 'user', 'user_7puspcnwk6gyxcvuwzli', 'Test Owner', 'owner@example.com', '[{"type":"user","id":"user_7puspcnwk6gyxcvuwzli","name":"Test Owner"}]', 'INFO', '', '127.0.0.1', 'curl/7.88.1', '', '', '\x00019dd0a445b38a16c9beff4da0baa47c7eaf9c5fd99b9787c04371724715e6b3b53429363fb890c4da63119394', '\x10f922d1ff4712c6dd46670d9b742fd755101c4cf5530f1887363d8e8f848a7958f910b734b6c3826e12cda2a943c6a184421b', '\x281f4fd6ac7a7f5889a43a3d777be3a60f48925c6b5b4a18e47816eebb6b0300', '\x872a8866fe285fd43d6cf73570f9348fb54e6f28ff6d9ecfbd4d62faec8c4b9f', '\x000141e74def83407d81243f25e0f61e3f682dd22cde9bb37a4030cbc777362a2f5d', '\x');
INSERT INTO public.events VALUES (1, 1, 1797746981038685, 1797746981038685, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 3125907494166186703, false, '\x01a29211f8ae7dcda3668f9d0c394d2e', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k0', 'line
break', '\x00010e6ef1462473a5327255ba1723ce85d8537bf9f28a826ece76244eea491475a4e220c4a9ffbe9d565c9c993b6a0b47fc171d0108817873fee238710039a42725d4d20d7a0dbbedee5d06228dbf75035bb7716a6ce64db768', '\x10f7f7faf14a590054b60fd055694dc0e810a2a91b2a296570299ccdab28a4e373a7104623603c034fa8f9e6cb107d7e8fc5f610ea67fd0a1fc4e15b229185e57a7df6da', '\x6701698e8e8a6c700c444b101bc1abd0d4c95253da0e2b00ca728af25cd1bdeb', '\x', '\x0001ca79d90fa3a10ec5174cedb01c3f44cc85572eade93b278cef85d9f8f5dfa57c', '\x');
INSERT INTO public.events VALUES (1, 6, 1797746981082755, 1797746981082755, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 7314719116723756999, false, '\x01a29211f8da794aa35f589953ad3987', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k1', 'line
break', '\x00014859fca34385b2bc90e0b21dedee0fbadbbb8ef3c68b098b54a481b8b9d91ee345c907441f5ed212ecc96419f7275cf68c0193853d908387833920e29f4d88e516c62e0a9bf19d3cf3c74220308c0ec5af5b8e61d034ec07', '\x10081ac3fb9404ba8398f54297be92ab6510513cb9ffbea99ab012935bada7453e4e10fc257c1b6b49d92877441e3107899b1510b4bef3d312e10bf92f9a87a3770902e4', '\xf3d1d080b772fbb57a1dd08d41166dc48a30107c23b15de1bfb0fa65a3723a53', '\x7d5407dec991f2e6202e9a47ba2df60d6709b01481880e7cd438f4aa121b5ccb', '\x0001d253bda027c2c151736ec9e86b2804dea3fd0710ba9671ceec9d1f4a3bc0c8cc', '\x');
INSERT INTO public.events VALUES (1, 7, 1797746981091747, 1797746981091747, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 6937854771307576073, false, '\x01a29211f8e379229d3e667089757668', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k2', 'line
break', '\x0001d807eb4575081cf2d1c3495fd88a391508657278cac68900f3bccad66c79adae2c328a73b8c1cc7b4459f68978b0b4eb69d57d13ab434a86443a90e2a0a280b6884c7e25cedbe59c298ab829d0b726a5ee96775be9f77ccc', '\x10cba32c32264c0086a7eeceaf7500413d10ec1a5f798a2379f552feecac564a107c10076a59c00305ed0925064a7dacbf953d10f81d974f012a99ae60bde0ea4d4b93fb', '\xdb4026c338aa0b1ef891ebe919d81be466ec4eb29dcb4e0ba5156bef8db6f06f', '\xf3d1d080b772fbb57a1dd08d41166dc48a30107c23b15de1bfb0fa65a3723a53', '\x0001cea05e649915c6c46bd1a67ecc4c05a71f10a2f61b78887dee5a5dc4a153ae04', '\x');
INSERT INTO public.events VALUES (1, 8, 1797746981101361, 1797746981101361, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 1405336648185750715, false, '\x01a29211f8ed76eabe28243d0db112f7', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k3', 'line
break', '\x0001889d6d308342d1d59cfc2bff19636ad8144d6f0d4a7636f98c9164ef1dc80b30a15b2db407c55be1393bfa814d97d534f9785318335c601a546b3acccc3f3fc163c9f0d0cb8ca43470cb8c0d0dd7ff57b8574e21854c4574', '\x10bc9919e459480b9fccdf79464469ecd510092b9e0452ffd9c5cdb49480274dccb2102ab4a4e9bd35b61cf1c028b8c1806f86107ac8cacf1418d7e0bc22645e81dd0fa3', '\xb795eb095b8da087070c65af450eb4593eaadf2cf41f52f965d5e508a6aed7ca', '\xdb4026c338aa0b1ef891ebe919d81be466ec4eb29dcb4e0ba5156bef8db6f06f', '\x00014c789716334da29634130be45a37ab69dba2cc0566152ba6b0ace99832436712', '\x');
INSERT INTO public.events VALUES (1, 9, 1797746981111142, 1797746981111142, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 2830681717637970769, false, '\x01a29211f8f77764bac1e4522962539a', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k4', 'line
break', '\x0001caa5eb7b1cded6517061196e30e359863a6d4ad526fda82d5eb6bb41037fc2d61ee86a9f5882e63277440d6b6cafe31cb1abf9f793268559ea2b1e4ae9b0c29992fa1dc9d0f08b8ed3d8741e5a093c5af91e5707318e45cd', '\x1042cd5f6905c238a50529922020f0041810e8d27cafc6a6055e4f40b7ac8b74db2f10d249902c9bd7501030e8ae048bd5fad110e12bd73c4c3932eac2f1895c9f577687', '\x5fea20fa9a1d5f22ef0b679cfe9d24878e6b2f569915abb01d098aa8f91d766d', '\xb795eb095b8da087070c65af450eb4593eaadf2cf41f52f965d5e508a6aed7ca', '\x0001f2e4367881cf1daa77bd88bfb01080d0b5646f8ace6e45dd2e6a0435e848e545', '\x');
INSERT INTO public.events VALUES (1, 10, 1797746981120652, 1797746981120652, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 3827496131325946151, false, '\x01a29211f9007ccda81cf3750bb552dc', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k5', 'line
break', '\x0001f3541e3dcf562a91a6363c7a6f2c3fa76c6e6c6c35af01a9d0473fdec5e65f45211a7b1e915ddf9c025f55c3546144d8797cc88313dff4624151e1986f7145241b1e1350ffafccfbeb4dd397fcb2e3026afb0fb5dcc23058', '\x1057c588709a0dca812fa04a72905c9f6910e4104918ec62be776105d9e48c5d202110521561f73786d7aa51aacf216ff2e2b810c1cdd9fcd08a5819b722144af2c6f314', '\xee27966f53fbb17d0b0da1f6d73c6369ae97b5f40e75d9400586fadef6180653', '\x5fea20fa9a1d5f22ef0b679cfe9d24878e6b2f569915abb01d098aa8f91d766d', '\x0001b4d876b95fdbae59617378ef0fa7943bb822b5796488145faa0d5bbdc1a37bf3', '\x');
INSERT INTO public.events VALUES (1, 11, 1797746981129852, 1797746981129852, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 2023619723047656645, false, '\x01a29211f9097f4c9f03c49908d9b3dd', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k6', 'line
break', '\x00013d359e2337f4d4546eaca3deda17ba7fc99ad2d8b74aa4fee4179975144a17720fd70cef7cacfc049c38e1ca47d12754a010b1d14f8e3591e7abe6d4a022c80c024403d37367a52a54b19a1e4da69610391bd2765af20ac2', '\x1070499640287236e806138da4d9430e1f10eb95b8eec8d23a100fb34acd6e5706d610da20b6bf63c0cfea71845bc8ce1e93ae106e490109f5087b814d5fa326115e194d', '\x709e8cc2f7381abfcf38c15847314831f21aa9ce9e5d2dbc4663f6202170b0c1', '\xee27966f53fbb17d0b0da1f6d73c6369ae97b5f40e75d9400586fadef6180653', '\x00010ca146f557a2134d6a051b2c938071f922b85f2a311bb9dccf0b9f2197a482e0', '\x');
INSERT INTO public.events VALUES (1, 12, 1797746981139518, 1797746981139518, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 2476109018793338831, false, '\x01a29211f9137d4a952e8e41ac844cb7', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k7', 'line
break', '\x000176dd85a449dccf406df058015487a0592e013ab053cf3bd0644c2b45f8a50f4d4464d8a1b94f1e635a208baed543feaf4553ab96b0571ab48220635a4c7fc594a454d659f75818715c0e5f930191ced247cce4ce7be3479c', '\x10a20c88d68a9b5d9bd566d576674770bb1039f93c60ffdffa8132ae2bde5c543f2810b7684621151c268e3f8da4dadbe2f148109db1ec78eb22e0342904f6d1e1890423', '\x929c04244f2396baea62f1e1f3fa9bb6249b22160e3a98fb799c6815696ea237', '\x709e8cc2f7381abfcf38c15847314831f21aa9ce9e5d2dbc4663f6202170b0c1', '\x0001da658d47534124c2832f73b872b303fcf1b41d841b65c29175e04ea127164616', '\x');
INSERT INTO public.events VALUES (1, 5, 1797746981072680, 1797746981072680, 1797746982475885, 3323916464844344697, 0, 0, 2656592211815818439, 9079611638491950949, 0, false, '\x01a29211f8d072eaa6172de719745375', 'production', '', 'b', '', '', '', '', '[{"type":"user","id":"[deleted]"}]', 'INFO', '', '127.0.0.1', 'curl/7.88.1', '', '', '\x', '\x1066298460558cd0391081f12c88ac362510a55a17ddbee2be5a2e85621837e437d920ffbca0052cf774fce52d4e512c580ab8411ef9941746721974e57812708c0b97', '\x7d5407dec991f2e6202e9a47ba2df60d6709b01481880e7cd438f4aa121b5ccb', '\xca2e3d210c2d979ef84ecd62b616487b24fa8be03cab9312d64e45f3eeb20357', '\x0001eb4e37f8bd3eb368e5079957a39fa5dd2e3aa79d1831e6d0ea8014e5c3490f9e', '\x000239c23c87fdd5037b087a9592d705ad116265bf2dec3600f1fb8309e10b18fce5');
INSERT INTO public.events VALUES (1, 13, 1797746981148100, 1797746981148100, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 2368559009355891855, false, '\x01a29211f91c7fb592ff1bd22d2fa294', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k8', 'line
break', '\x0001aac775593ac210a6aff42968af2c05f3ae0733cc2b90fb9cf05fd56fea41215be9e603d699801e23edf7c9001d4fe7888461530ef8a12f45a2c5247e5f26235dd39a9bfc816d5bf2ccf2077b1b9385b2ebe020436094c101', '\x102f072bacbbe5f8699004c59d410545681083db669edcfcf217552e0d52cde3095a10c43bdea30e30437c6cbad68626d3ac1e1027321c7900bff8594bbbf676ba5867b8', '\xfcc53aee01b580d69717926831a1e2475dc6a9211a359a59df4f3d95f39107d5', '\x929c04244f2396baea62f1e1f3fa9bb6249b22160e3a98fb799c6815696ea237', '\x000118f049c258538700ae3c6124481c332309e95910ca738fee535ec74d2012215e', '\x');
INSERT INTO public.events VALUES (1, 14, 1797746981157612, 1797746981157612, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 1805540300067672829, false, '\x01a29211f92572189bdc4ebae800ca23', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k9', 'line
break', '\x00018b6acd47fbd6fce6c7e343535657ea15adb0565b93a452994bb2e6f6cb76259ce569f16a3d65c87e7c80ecd7da45ed8501a5272729b5c853a4fbc84026e5047dd0915ade345ba2cfbb4d3d71db2f59cfce063faf2625e3d4', '\x10d4cc5800096d32462c5420d517d352461017fca92ab12edbbb9103eb823c17d0ab10da9619eca74c5697014f946b71eb915c10cca8638c84c0aed1763d07b9447d1e09', '\x851d908121c905dcc36152ba4ace83ed7d936e6873783b0463c028b8903ee5e5', '\xfcc53aee01b580d69717926831a1e2475dc6a9211a359a59df4f3d95f39107d5', '\x00015dff300f128b35116e17a038628b22965cc9258e53546ea65e7167e450985653', '\x');
INSERT INTO public.events VALUES (1, 15, 1797746982410848, 1797746982410848, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 8406078694562712487, false, '\x01a29211fe0a7fd593b42dd7a2c360ac', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k10', 'line
break', '\x0001eb65e9d0daef0f9af7af403ddef40692e3dd9dc286ec9b9776d580e606c360e5787f9beb504405760792900bbffb8488231914b42ae8331c91fdeed4ba4fe77b7ecfebff53d0c5b75ed674c13100867d05b135c654b8b3e3', '\x10f476f57631fc9fab83c6671b2e7e2c261072b3084e9a63fc5665c70821d4a739e8109382dc77831c3983738c939acabed19810a2f5ad34ad087238b30b2069dd53a5ba', '\xa3e379f1d1f1841baa05f879224dae0bae9b68545a417ba3cd8c14c8ffacd773', '\x851d908121c905dcc36152ba4ace83ed7d936e6873783b0463c028b8903ee5e5', '\x000272c6fc5bf3dae24b44a4cb49f01cd8d813c4b5441f756e2eb83cc467ac080198', '\x');
INSERT INTO public.events VALUES (1, 16, 1797746982418652, 1797746982418652, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 7316541882526798637, false, '\x01a29211fe127c88ac7777ee0354ece6', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k11', 'line
break', '\x00024f76c4d925740866b19ea4fa88a58aa788946eb92712f4c6e8cf22d6f053db7feb06a8b1b7bd40a8de07f5632a427322a205f8f959925424adf897f90ca62b6acae98e7dd1b660248832d4b321773ad2661f25e29e155156', '\x1087599f3e299d8cfb9542b3b67652803a10a50b05063b14dde50e8b9849c8a4997110f83576da658a2612d49aac58635272a810088bb44b5af3b0e2907bf831307cccee', '\xbcf9a7357b1325a407dfc83f815fa9d41e9eb3de7e055f5db10a9b44539e490f', '\xa3e379f1d1f1841baa05f879224dae0bae9b68545a417ba3cd8c14c8ffacd773', '\x00026cb50d98ad710d4ca8af8a88ad9a5ec27683de039af27d134a5d4c44e6a6ba4d', '\x');
INSERT INTO public.events VALUES (1, 17, 1797746982425490, 1797746982425490, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 3354809635080400345, false, '\x01a29211fe197f64af00d21cb875bf32', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k12', 'line
break', '\x00022d2296e014e952f2f918477ef6f71c85676aea427f4991f8bea2a29233ad76c14cb005bf8db39b4aa941671dff56dea3905b2ca7fc4a82959bfb6ce6c6ab230f0712a0452e888129258deef94b116196b0be8378af23ec39', '\x10a47dd6d62c9d4eb62a083e76392507bb1008cb4a3da0d80df051a48d6fd22e0b5310b65cb815259bee3b2137cc1f7a5a845e1025e11dd493e8a15b45fbaf553ba72a50', '\x0daeff0f39fe357cbd7d4492b6fd0e04a99353ece393ffeacfbd6201c43e69bf', '\xbcf9a7357b1325a407dfc83f815fa9d41e9eb3de7e055f5db10a9b44539e490f', '\x0002217c692974ff9bb4dd8fd108b72ee3a2f3a1480e3b6cb41a011cc60c713c9b76', '\x');
INSERT INTO public.events VALUES (1, 18, 1797746982432197, 1797746982432197, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 3901028297451306531, false, '\x01a29211fe20730eb84218a8944ee2f0', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k13', 'line
break', '\x0002a7ab392cae6f92723922e0744bef36a61d26d2d19cdedfa7743aa64c11018181b8506b22eb65f6fcd242ce6e8de017cc0bc789b802887d6abfe3cfce308215d121421d126b7f86da84bee3ab2312be4a8f050cb9347b3384', '\x10f4a9dd7514c828e5d6c111f7dcf403fb101a02f428bfe6c690e247450b2b445c96100b5058c49d0a09154a6183048c54f7611068277bba236cbb13b9ef89dc815475c7', '\xc3ea1584a3588c7f8e4e80767b22ce0d2db89c5f80b7417127ae82c0b047dd58', '\x0daeff0f39fe357cbd7d4492b6fd0e04a99353ece393ffeacfbd6201c43e69bf', '\x0002f756f565d0402b0290642520b31bde77f48cbaa04725380819c3d8e51c9e5e09', '\x');
INSERT INTO public.events VALUES (1, 19, 1797746982438963, 1797746982438963, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 1738328746738073483, false, '\x01a29211fe2677f096a66503d1640772', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k14', 'line
break', '\x00021973a564fdffabee7c17c1c8e2b3943f79ee9c043ab1071f7af99a9df80bda28ac145b3a894eb623f054c3eb78b4adbc4eb08d6250a247b08d1809bb3db1833aa96a9cb276460365c108da19f49ae779c20c58e7be799295', '\x10f94660de94431eafb29b6395e28763a710e43b889df0700c71e487bd97000af66c10c5367cf5dd0203f2792a837fea0d93041062b628a95a72cf8822e09c221bea5b72', '\x4309f349d35683f8ae5a111a7e714c2e1ad38c91fa7da8cdd79fe3ca1fc3ada4', '\xc3ea1584a3588c7f8e4e80767b22ce0d2db89c5f80b7417127ae82c0b047dd58', '\x000275018ef7b469d79702810d1a6c520f901dee2fa671e72cdb24337dcce88ec5c6', '\x');
INSERT INTO public.events VALUES (1, 20, 1797746982445252, 1797746982445252, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 2795662594981009183, false, '\x01a29211fe2d7324b15a7fa88e1efec6', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k15', 'line
break', '\x000215784b4920253f8b01c404ce9c6fd50443d77ccf4a7508954a74940278d924298882876c0a3e9374712c03678a232b96b3098761ef04487159d8ac0b65b829a1f8785621978581a5f86acb95ecdfaeb84591c8048f455678', '\x10a4a9d223bd761b76cd62969713339491109075328587ceaa9f0859494d5dabbd0b1019d78486f0d9acd58ee5c4611a970ec610b42b2e9caf171e49c093bdaafa8f9c26', '\x071283365790a461dbc47fe14a7f8c4d6e00ae673b751adb78ce451360963d0f', '\x4309f349d35683f8ae5a111a7e714c2e1ad38c91fa7da8cdd79fe3ca1fc3ada4', '\x0002631b3bcc0a6441242c97af7878a7305dda3548c5e5e191685f550a915b4501d5', '\x');
INSERT INTO public.events VALUES (1, 21, 1797746982451536, 1797746982451536, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 644752386174715319, false, '\x01a29211fe337fa28bba46018d41d283', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k16', 'line
break', '\x0002a93259d58dd80401ad43ba237be1ac64aeb09d7b4c8ff04a27b1b3968702fa3d8a0b29987a618e11fcb186ad7fb5642dee9f3b7c6e02f43d4a89bee44fdf1b5fec998a2c20ffeb83dfe0b2aa1144fa576cb65fed2ea16fb1', '\x10f2bc99b9802c65031fc1f6d576356f6910f772436a9ddec3f4440e3f2c7b56f515102d7aadc9e1e4f56ddfcf0c0b7a611462104ab6e645ee070a2b927bb476eb1d1eb5', '\xfb6944d45d70d37ffbff6a1e3b5cac01f02221297372ee7ef386564a4b08e53b', '\x071283365790a461dbc47fe14a7f8c4d6e00ae673b751adb78ce451360963d0f', '\x0002e5e081795bacc0b1bf45ec2c2da63c41854f6f1900af221acf01495e522ddcb8', '\x');
INSERT INTO public.events VALUES (1, 22, 1797746982457449, 1797746982457449, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 3905666929550731947, false, '\x01a29211fe397ff88148f5afa528c5db', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k17', 'line
break', '\x00020ae56aba66d9b69b7bd9b763a6b6fe5a8246f933a4e16a66a12163a1604b59111c8015899a488588a18a9ac84e1964e670f9d2ebda212b4c9dbc5c6476d1cee5c7e50a4e7cb3c1602f2ade9b8967e83f00a7509b70dc119e', '\x1008551ea0942ca62e889ae71031902fec1027260463d4652ab092c506718241072b10851e64937f233d8dae153d60ab275552106087efc7f10dd3dc1d02405a0b1e96db', '\x8564da1243a962c9c368bfcff0e4ea8936b4a019c38bae8e28e4010017a8d23c', '\xfb6944d45d70d37ffbff6a1e3b5cac01f02221297372ee7ef386564a4b08e53b', '\x0002e821235f308711103bf37d1f51f2ef9eb736b3fc4581e24d0973b9ffb0366a43', '\x');
INSERT INTO public.events VALUES (1, 23, 1797746982463779, 1797746982463779, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 2914369991332335997, false, '\x01a29211fe3f73a589ce118bd9c3efc8', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k18', 'line
break', '\x0002ffb9d4e49523fd69685f8ca733f54b33ee61ee9c8691183197fa81b16efb9fc420e6a7baf1a95b650903c7ed4d57c41c8c2c1b50900c8822eedbe32970c4b97056d38cfd26fa3ba574accf33149651640788386fcf016aee', '\x10fd4762359fdac409fa10eb05d18a1dad10ec710019fba60767a58f22aef03780ae10d2c1fe3df5632d15774cb5b61129c0251037a5b49531e1ce3f4c682e21313085e5', '\x5c5a1a49e149aa3f456a7a1f8e3b7efa65072e2873e75fe00595fb070df63e0e', '\x8564da1243a962c9c368bfcff0e4ea8936b4a019c38bae8e28e4010017a8d23c', '\x00022b54c80777701bf6f90538935f20f2cc869cfef0d2ab4595b8d56664520d129e', '\x');
INSERT INTO public.events VALUES (1, 24, 1797746982469907, 1797746982469907, NULL, 6903483957244603517, 6274923643339093903, 2883435367615424257, 2656592211815818439, 1243923529484942221, 5200292841189098731, false, '\x01a29211fe457a4982b8e9e458c5a5e5', 'production', 'acme', 'doc.updated', 'user', 'u_1', 'Élodie', 'elodie@example.com', '[{"type":"doc","id":"d_1","name":"One"},{"type":"doc","id":"d_2"}]', 'WARN', 'docs', '127.0.0.1', 'curl/7.88.1', 'k19', 'line
break', '\x0002770b7fa9c9a6f0c23d8ea23b2df45b7062dda7f5c1fe2bf37524bab341e5a4f341368c457ce884a4e197b4929dad9aad7145985466fb753dae3aa1cbb417a87e7177ea2e8d7d36568a77c1b9a05b2d2427f636e435b22d7b', '\x10a63198e51a9d6c016c7bbcb134dc644d1040aa3b55db1256454f84c85fc5f1497f10a2ffb383e512e98ba485782b6504bd1010c05edb01a754e5682066d3049de1df8f', '\xca50470dd60dc2b26feec1c85dc145244750fb88990451769dec10d12c1f3d1f', '\x5c5a1a49e149aa3f456a7a1f8e3b7efa65072e2873e75fe00595fb070df63e0e', '\x0002cb1c34cde4a298d3d4d2a352262d870a106801151d152747b9dbef9ca5b050ec', '\x');
INSERT INTO public.events VALUES (1, 3, 1797746981056136, 1797746981056136, 1797746982475885, 6807889120371124251, 8072730949100415547, 0, 0, 0, 0, false, '\x01a29211f8c07ba499f45e4869075e93', 'production', '', 'a', '', '[deleted]', '', '', '', 'INFO', '', '', '', '', '', '\x', '\x106ff2877ceca4fbce7d3916d7e5d73bc9209543b05af71dc96095b0d550021f8ed1abb3eee0bea843b62fa6513b4689e362', '\xfe6fee314f4c0198a632f436acfe418516258650469d0e204e6f4f823eba6522', '\x02e744764b81067a7c3e8eefd2830ac4cdcb35930d7b98053e2f04d9ba46e40b', '\x0001c611d96149a8cdad6d5d58be13dd617be1befd9bcdcd4fe436e4810977b38102', '\x0002b149715f61baba71883cb2a1fff7d06b7c850037db8064b15c5e987d139d9d19');
INSERT INTO public.events VALUES (2, 4, 1797746982478128, 1797746982478128, NULL, 7507952388052183907, 8308445195786396251, 0, 3607834085911755125, 0, 0, false, '\x01a29211fe4e7dc78a80d0849be39753', 'production', '', 'actor.erasure_started', 'api_key', 'key_6ziwdvtjq7y5p5woc75x', 'First key', '', '', 'INFO', '', '127.0.0.1', 'curl/7.88.1', '', '', '\x', '\x108a0e42191e9437634a59eeb6c643d5cd10af9329feaded18a18b54d41a9e069ebb', '\x9f43b1be1970ef94cad5deade51a14e3629f942228a16a3292b9df57f8a8cdb9', '\x281f4fd6ac7a7f5889a43a3d777be3a60f48925c6b5b4a18e47816eebb6b0300', '\x00025be23985672b860a755f07ec1b96144ce95d68bf5d5fcba9ff3e84a61431a903', '\x');
INSERT INTO public.events VALUES (2, 5, 1797746982480841, 1797746982480841, NULL, 3172451584566400169, 8308445195786396251, 0, 3607834085911755125, 0, 0, false, '\x01a29211fe507cd98c3af03c58c75df1', 'production', '', 'actor.erased', 'api_key', 'key_6ziwdvtjq7y5p5woc75x', 'First key', '', '', 'INFO', '', '127.0.0.1', 'curl/7.88.1', '', '', '\x00021454faca4a56fbc731052ce583f12b5dbaee44e4db225fc154d09f27fcfde54eeeaf0fc6299ff84f10eb711a547e549c619a05ffb1c764d114d8442d9c2a4b5672dbd149677ffd7c2be0', '\x10bc5c39e08b6dece792c1aa9bb3b3179310ff9d28dbb635138ce2f0cd95e8f03b6c', '\xf4e7cb58a70090ab6d13c92bc91912aa89a7a6b0d07e6bdfcf0624031105acfe', '\x9f43b1be1970ef94cad5deade51a14e3629f942228a16a3292b9df57f8a8cdb9', '\x00029bd1d5b2b1046ff99abfe80f04078c9fd2cb5ed915b31e5ad8fe0f108d082015', '\x');
INSERT INTO public.events VALUES (2, 6, 1797746982506222, 1797746982506222, NULL, 988386209455135315, 850002980994418629, 0, 0, 3350301470550884737, 0, false, '\x01a29211fe6a7ed39cab82a103a058d9', 'production', '', 'retention_rule.created', 'operator', '', 'Command line', '', '[{"type":"retention_rule","id":"rule_rujnyrvpyj74z2x2","name":"old.*"}]', 'INFO', '', '', '', '', '', '\x000256f014b929471d71af3e132674e5ef92ade995ddf18da811c6e939bfd6104a8eb08dde34024681b737433d52eba3758f6b83dfb5e02498a033cb4b', '\x10f6aa71ac7f87c862e1a8666dee4edb0c1039b875232c474b1c004fdca9ee5242691036f7a00599b257c184808811710bebd2', '\x503ee287f775d894b14da293cd0ebeaef7e548948f81faeddc1243409777d576', '\xf4e7cb58a70090ab6d13c92bc91912aa89a7a6b0d07e6bdfcf0624031105acfe', '\x0002146bbb62e8443582335ee5909a3ea12f773c0bc7f6b8895f51c290a021c54753', '\x');
INSERT INTO public.events VALUES (2, 7, 1797746982564986, 1797746982564986, NULL, 69832621276475345, 850002980994418629, 0, 0, 4782205183263120929, 0, false, '\x01a29211fea47a268a7bab3b63ba1ae0', 'production', '', 'destination.created', 'operator', '', 'Command line', '', '[{"type":"destination","id":"dest_ayj7vuj6s2nkwz3g4bpd","name":"Archive"}]', 'INFO', '', '', '', '', '', '\x00024bc332d8edd80dd6728497209c9fd45424d4dea6100409fb69623bbd2e7e3b07b50c9f730bb8c7835551a59aeff30eda447c48c28b90e7c4c8c09c3f5678afaa6350e6d52543f23f1b0d', '\x1069129d986f2e7ed0f4a2c5b86759468f10e93d61f2e59260bfecd21aca3c2d02be10aa45e743e5459ea4f27c13368c54cf08', '\xaca5073b22f3f0ef077b500163f27b2d1eafd4de44e32c060f077d448f8c947d', '\x503ee287f775d894b14da293cd0ebeaef7e548948f81faeddc1243409777d576', '\x000250028ae5c2d3436dc655c0beac9c41af623b7830030548a3a79d41def39d4297', '\x');
INSERT INTO public.events VALUES (2, 8, 1797746982578460, 1797746982578460, NULL, 8516049427162266817, 8308445195786396251, 0, 3607834085911755125, 0, 0, false, '\x01a29211feb27288af52cbbce878f6bf', 'production', '', 'events.exported', 'api_key', 'key_6ziwdvtjq7y5p5woc75x', 'First key', '', '', 'INFO', '', '127.0.0.1', 'curl/7.88.1', '', '', '\x00029910a636094c71c92b933ddb6ae85af9960e2edbcf311a659e72ebb7dc46cd461f7a10bde295df53dcf133e838e867', '\x10ea30e410a8d9a5c3ca54df2e8667e20610353e0ef1c40931321d5c1b56c90538f3', '\x3403a237ff88886bbfa71f3bf260438fdd5ece9bbd66cb0afaf7c64f0e713290', '\xaca5073b22f3f0ef077b500163f27b2d1eafd4de44e32c060f077d448f8c947d', '\x0002c71417caff7f30b8dc21faca6d5b18b7ec8355692b39e801659f41849c57ab03', '\x');

INSERT INTO public.keyring_versions VALUES (1, '3393fc50ec3dfe2123b882aa5a2622d9e93401773915b4a879d3b2662aa78323', 1797746980919003);
INSERT INTO public.keyring_versions VALUES (2, 'c17d80760e5629f2799966afbfb3ac817b79c669331edb42171ac3b7cc9e3246', 1797746981197738);

INSERT INTO public.kinds VALUES (2, 5947254970081181023, 'project', 'production', 'project.created', 'project.created', 'operator', 'INFO', '', 117774405524996541);
INSERT INTO public.kinds VALUES (2, 4661948575288992701, 'api_key', 'production', 'api_key.created', 'api_key.created', 'operator', 'INFO', '', 7845719754289489455);
INSERT INTO public.kinds VALUES (3, 511862220742561125, '', 'production', 'login.success', 'login.success', 'user', 'INFO', '', 8180638320697715329);
INSERT INTO public.kinds VALUES (2, 1906674246918263893, 'user', 'production', 'member.added', 'member.added', 'user', 'INFO', '', 4264100566386392995);
INSERT INTO public.kinds VALUES (1, 6903483957244603517, 'doc', 'production', 'doc.updated', 'doc.updated', 'user', 'WARN', 'docs', 6533363902426038315);
INSERT INTO public.kinds VALUES (1, 6807889120371124251, '', 'production', 'a', 'a', '', 'INFO', '', 5806919810524125671);
INSERT INTO public.kinds VALUES (1, 3323916464844344697, 'user', 'production', 'b', 'b', '', 'INFO', '', 3795527499770654997);
INSERT INTO public.kinds VALUES (2, 7507952388052183907, '', 'production', 'actor.erasure_started', 'actor.erasure_started', 'api_key', 'INFO', '', 4179234020045522399);
INSERT INTO public.kinds VALUES (2, 3172451584566400169, '', 'production', 'actor.erased', 'actor.erased', 'api_key', 'INFO', '', 3089690976069844045);
INSERT INTO public.kinds VALUES (2, 988386209455135315, 'retention_rule', 'production', 'retention_rule.created', 'retention_rule.created', 'operator', 'INFO', '', 1557650964794704571);
INSERT INTO public.kinds VALUES (2, 69832621276475345, 'destination', 'production', 'destination.created', 'destination.created', 'operator', 'INFO', '', 2337432599244874869);
INSERT INTO public.kinds VALUES (2, 8516049427162266817, '', 'production', 'events.exported', 'events.exported', 'api_key', 'INFO', '', 4141218796262337449);

INSERT INTO public.known_origins VALUES ('user_7puspcnwk6gyxcvuwzli', '\x9a0ed543931c73459f3176275f05de2aaff1a87650bae054558a0fba696acb62');
INSERT INTO public.known_origins VALUES ('user_7puspcnwk6gyxcvuwzli', '\x88f969359d1d4f5c411b1e01e177b7226b23869ebbe023527e7aa8404b8d4b0e');

INSERT INTO public.leases VALUES ('retention', 'TXWA7IW3FIHXZCGWWANVFOL4VF', 1797747580931589);
INSERT INTO public.leases VALUES ('verification', 'JGXHFYVD62SSCSNL4FRLZHDIO7', 1797833380941565);

INSERT INTO public.logs VALUES (1, '5diixdjaeqncklwn6effxa23w7', 'events', 'proj_52lhwghqmada34n524gi', 24, 5, 1796083200000000, 24, '\xca50470dd60dc2b26feec1c85dc145244750fb88990451769dec10d12c1f3d1f', '\x50b574c05af70930f63955ff90be062ec99f90fc5793de5e39d6932ca45dbcfcc70997cbccca4811acc0b2f464474a7325231916e83c50fdcc826fa904dffec2163b3319225ec0d902fe136bf174c5468a0d3f8794fe56a938ca277bc1db5b7f498ca77f68742d3837375ab6fbbfe919267e73f30e8217820e3673838197ca6f7273e09bdbe4d76a585a0b8a60acd808b6d600845e68fd5785cbb01483d16e21cfa0c2522fe9a04ada3559516f52221ea514a8251944b3a75eff26c5b3098ccf670f8696f8ef08c94c14028815a914e00356fa30f386a69e39d4db450b3d9e16d0a0c5a90b5d8a96e2e3dadfd06b41d316e2ef5fb684730477262fb28541ff32de572cf6c3b095ca5ca7981c58bbe44ac66018e20613f6cef1cf1415326c60d3', '\xa525a22e4e6390a9acd6dbe80f02b825528b01775d2e97057d9fecc5846135cb', 'recalled/5diixdjaeqncklwn6effxa23w7
24
f+IFOJXUIecbN2OEHmYjIxam9jV3Noi1CW543jWHRXM=

— recalled 7i/n3NxOlSjYAR4qr+LCUT7E5E/9vR4oa9ek4au/Hh4X236j+3FrsUrxZvVmPIzs9LAyAQaJUbAADBUKdo42UB7uDQU=
', '\x00027a58001bbdd45ab3c1e08146dfc703c07b321627054a40a2dfa6c5c0ae43212a');
INSERT INTO public.logs VALUES (2, '2q2ibumublea2bhdl7sz36afqu', 'history', 'proj_52lhwghqmada34n524gi', 8, 0, 1796083200000000, 8, '\x3403a237ff88886bbfa71f3bf260438fdd5ece9bbd66cb0afaf7c64f0e713290', '\x9d9726e7a7860e3691bbc3491de45e229a8d5abde67d8ceef3a05b5a83ae839aeedc18b89e5f014846643199455829da10bcacb341edaff48f542c11d59bfbf9f20e30b7192c95082837668598b2100ac7c6705013aafa7ad86e4dac0ed7a46353581fa727e6611d8bfedfa58a4c2d128b5ee59b7d9bf6fcb92271f51dc56b7082955047ffebf98bfa6552aeb90b400460fc6b1e806fa2631aa8094b8f6a4231cb7ce78337766799eaf506a8aa2b2bb5046eb085659f5f2f5d02e1ed49ad2ef93e3db2fa9fac0f0f4a85e58b6fad5febda57b27f85f59fed0594a7ec40928b6b850d606b5a57c983c18abe207ba47fc02cdedb60abbc6c3780c6e06a09564da4', '\x', 'recalled/2q2ibumublea2bhdl7sz36afqu
8
KkGsjYkaQLCninVppAzTXmoUIEMpUfh9ORF7jk8PDKo=

— recalled 7i/n3HO5E5Pijb5U4j+0KL6/I1zM8A2UGhPXt9LcHcjHHB88sDn9I3O/m8GOKDk/oz/w2Zcq2UG3s/Vjf1PMRNYd0Qs=
', '\x0002ccdfd38836f7edcf6b134fe4425d5c0f9bf9152ec4a6998685292cfb79b42123');
INSERT INTO public.logs VALUES (3, '2wyl4dtmc2h2ailu2sscddm5r7', 'activity', 'user_7puspcnwk6gyxcvuwzli', 1, 0, 1796083200000000, 1, '\x4027fed6ecd9042d9c9de5279aeca2a1841d8de4cd510c6062de0e74fdb41455', '\xbe16245027a24fa4f3d3d12077e6af6c80b7a23f93c431698c70f7d9059dcc83', '\x', 'recalled/2wyl4dtmc2h2ailu2sscddm5r7
1
vhYkUCeiT6Tz09Egd+avbIC3oj+TxDFpjHD32QWdzIM=

— recalled oZan0nUMaF0ELraPMYsSRUvz8C2v4jTy2UD4PPzsac4SSg6rGZ501HeOW/ItrblsT0uCwWDPSLB5agxNRuPDNWrQZg4=
', '\x00019a6d3cffc2b7c81c5ada3740c59ad2df7db50b0c5659dd5b43cc9532ef2fe53a');

INSERT INTO public.members VALUES ('proj_52lhwghqmada34n524gi', 'user_7puspcnwk6gyxcvuwzli', 'owner', 1797746981017283);

INSERT INTO public.mentions VALUES (1, 1, 1396033827873866099, 1797746981038685);
INSERT INTO public.mentions VALUES (1, 1, 9041261181932091641, 1797746981038685);
INSERT INTO public.mentions VALUES (1, 6, 1396033827873866099, 1797746981082755);
INSERT INTO public.mentions VALUES (1, 6, 9041261181932091641, 1797746981082755);
INSERT INTO public.mentions VALUES (1, 7, 1396033827873866099, 1797746981091747);
INSERT INTO public.mentions VALUES (1, 7, 9041261181932091641, 1797746981091747);
INSERT INTO public.mentions VALUES (1, 8, 1396033827873866099, 1797746981101361);
INSERT INTO public.mentions VALUES (1, 8, 9041261181932091641, 1797746981101361);
INSERT INTO public.mentions VALUES (1, 9, 1396033827873866099, 1797746981111142);
INSERT INTO public.mentions VALUES (1, 9, 9041261181932091641, 1797746981111142);
INSERT INTO public.mentions VALUES (1, 10, 1396033827873866099, 1797746981120652);
INSERT INTO public.mentions VALUES (1, 10, 9041261181932091641, 1797746981120652);
INSERT INTO public.mentions VALUES (1, 11, 1396033827873866099, 1797746981129852);
INSERT INTO public.mentions VALUES (1, 11, 9041261181932091641, 1797746981129852);
INSERT INTO public.mentions VALUES (1, 12, 1396033827873866099, 1797746981139518);
INSERT INTO public.mentions VALUES (1, 12, 9041261181932091641, 1797746981139518);
INSERT INTO public.mentions VALUES (1, 13, 1396033827873866099, 1797746981148100);
INSERT INTO public.mentions VALUES (1, 13, 9041261181932091641, 1797746981148100);
INSERT INTO public.mentions VALUES (1, 14, 1396033827873866099, 1797746981157612);
INSERT INTO public.mentions VALUES (1, 14, 9041261181932091641, 1797746981157612);
INSERT INTO public.mentions VALUES (1, 15, 1396033827873866099, 1797746982410848);
INSERT INTO public.mentions VALUES (1, 15, 9041261181932091641, 1797746982410848);
INSERT INTO public.mentions VALUES (1, 16, 1396033827873866099, 1797746982418652);
INSERT INTO public.mentions VALUES (1, 16, 9041261181932091641, 1797746982418652);
INSERT INTO public.mentions VALUES (1, 17, 1396033827873866099, 1797746982425490);
INSERT INTO public.mentions VALUES (1, 17, 9041261181932091641, 1797746982425490);
INSERT INTO public.mentions VALUES (1, 18, 1396033827873866099, 1797746982432197);
INSERT INTO public.mentions VALUES (1, 18, 9041261181932091641, 1797746982432197);
INSERT INTO public.mentions VALUES (1, 19, 1396033827873866099, 1797746982438963);
INSERT INTO public.mentions VALUES (1, 19, 9041261181932091641, 1797746982438963);
INSERT INTO public.mentions VALUES (1, 20, 1396033827873866099, 1797746982445252);
INSERT INTO public.mentions VALUES (1, 20, 9041261181932091641, 1797746982445252);
INSERT INTO public.mentions VALUES (1, 21, 1396033827873866099, 1797746982451536);
INSERT INTO public.mentions VALUES (1, 21, 9041261181932091641, 1797746982451536);
INSERT INTO public.mentions VALUES (1, 22, 1396033827873866099, 1797746982457449);
INSERT INTO public.mentions VALUES (1, 22, 9041261181932091641, 1797746982457449);
INSERT INTO public.mentions VALUES (1, 23, 1396033827873866099, 1797746982463779);
INSERT INTO public.mentions VALUES (1, 23, 9041261181932091641, 1797746982463779);
INSERT INTO public.mentions VALUES (1, 24, 1396033827873866099, 1797746982469907);
INSERT INTO public.mentions VALUES (1, 24, 9041261181932091641, 1797746982469907);

INSERT INTO public.projects VALUES ('proj_52lhwghqmada34n524gi', 'My project', '{"name":"unlimited","retentionDays":-1,"webhooks":-1,"monthlyEvents":-1,"retentionRules":true,"embedTokens":true,"mcp":true}', '["production"]', true, false, 1, 2, 1797746980921647, NULL);

INSERT INTO public.retention_checkpoints VALUES (1, 2, 4, '\x05', 2, 1, 978307200000000, 978307200000000, '\xca2e3d210c2d979ef84ecd62b616487b24fa8be03cab9312d64e45f3eeb20357', 'rule:rule_rujnyrvpyj74z2x2', 1797746982532463, '\x00026ad503a22ffbd2c67242dffdcca2c4a004a2d362e95b16b19ee88b138749c4eb');

INSERT INTO public.retention_policies VALUES (1, '{"rules":[{"id":"rule_rujnyrvpyj74z2x2","pattern":"old.*","days":30,"createdAt":"2026-12-20T06:09:42.505094Z"}]}');

INSERT INTO public.schema_migrations VALUES (1, 1797746980914055);

INSERT INTO public.sessions VALUES ('sess_vzqmerdxyrr5rav4prvy', '\x4a17f00e1e6a04a2232777441a61261866d8a8393f500310cffee394681f2285', 'user_7puspcnwk6gyxcvuwzli', false, '127.0.0.1', 'curl/7.88.1', 1797746981015219, 1797746981015219, 1800338981015219);

INSERT INTO public.tiles VALUES (1, 0, 0, '\xcf48dd94d30a38eed1b5a9c32e2cf70ca8011c7808f2a5ab2634ab2f030fa73fda8d499385a5c5a113534f2ccdc5d3f0f37135ae7a54708ff9a442456eec0fdafbefd66cf11affc1d9dbfb907d10869580cc7722870fee231fce7ed2e4b618637bc831ff4cdf3972a6c11fe4612c0059a0b964bbcbdb470c55f53c12fd8d3eb920ee323e24042fb1080c61de2d01dae3501d87304a6290226f5cecba069641770b76a905af56c22e45be425a0eca8c202f47f6e7a6e5e4a678b1cb6a807fc938c8b47c47bb3307f3740ba026d340985598031eabdb54f2b0514fab7efb7f642dfb9348ddb2a2c57c91f8a1ac71cd5386c0afbd1c77802725fa011ae0b7bd2c2b97f7329afc4e923374de33cb0701286a89910d49b759a2c9b304490c3039106e45c19ed893963deb6b8aad62ca4f3c42662634fb968d8714b90e73c80043ab4bdffd21c4754145a627c100e6fb2f27529986de9edf1b090ba7aa26adca927a084ebb8f99c6b80e5305f613e6ce72733120b6bdf90b928da9ab8aa0d5a278e66d1ae00db048c74403d29fb0fc9b9ba9ae7a102ff99e7786b372fade34403f5de379f473e0db622fe0d1a384c3d98c5b142003db8b5e6c4cd9348a7938207fd29e83e43bd406d510bc68dad38859bf9fb792ec65993b6be63cbec781553c95a8bb048631fe94df7bbe6ebfb3745d92eb44b44b2178b07717b1f8dbd0f0db22295f');

INSERT INTO public.users VALUES ('user_7puspcnwk6gyxcvuwzli', 'owner@example.com', 'Test Owner', '$argon2id$v=19$m=19456,t=2,p=1$DMIJwP4Ro4S1sjopmC/OwQ$/bcIXMrRRzrL8KBiiMTCmq7VAlMYl2NKBnEhiGY8LlI', true, NULL, false, 0, '[]', 3, 1797746980972326);

INSERT INTO public.verifications VALUES (1, 1797746980940445, '{"ok":true,"verified":0,"anonymized":0,"unsigned":0,"gaps":[],"failure":null}');

SELECT pg_catalog.setval('public.log_ids', 3, true);

ALTER TABLE ONLY public.actors
    ADD CONSTRAINT actors_pkey PRIMARY KEY (log_id, actor_key);

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_digest_key UNIQUE (digest);

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT attempts_pkey PRIMARY KEY (destination_id, at, id);

ALTER TABLE ONLY public.daily_counts
    ADD CONSTRAINT daily_counts_pkey PRIMARY KEY (log_id, day, kind_key);

ALTER TABLE ONLY public.destinations
    ADD CONSTRAINT destinations_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (log_id, seq) WITH (fillfactor='100');

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_digest_key UNIQUE (digest);

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_project_id_email_key UNIQUE (project_id, email);

ALTER TABLE ONLY public.keyring_versions
    ADD CONSTRAINT keyring_versions_pkey PRIMARY KEY (version);

ALTER TABLE ONLY public.kinds
    ADD CONSTRAINT kinds_pkey PRIMARY KEY (log_id, kind_key, target_type);

ALTER TABLE ONLY public.known_origins
    ADD CONSTRAINT known_origins_pkey PRIMARY KEY (user_id, digest);

ALTER TABLE ONLY public.leases
    ADD CONSTRAINT leases_pkey PRIMARY KEY (name);

ALTER TABLE ONLY public.logs
    ADD CONSTRAINT logs_pkey PRIMARY KEY (log_id);

ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (project_id, user_id);

ALTER TABLE ONLY public.mentions
    ADD CONSTRAINT mentions_pkey PRIMARY KEY (log_id, seq, mention_key);

ALTER TABLE ONLY public.projects
    ADD CONSTRAINT projects_event_log_id_key UNIQUE (event_log_id);

ALTER TABLE ONLY public.projects
    ADD CONSTRAINT projects_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.retention_checkpoints
    ADD CONSTRAINT retention_checkpoints_pkey PRIMARY KEY (log_id, first_seq);

ALTER TABLE ONLY public.retention_policies
    ADD CONSTRAINT retention_policies_pkey PRIMARY KEY (log_id);

ALTER TABLE ONLY public.retries
    ADD CONSTRAINT retries_pkey PRIMARY KEY (destination_id, seq);

ALTER TABLE ONLY public.schema_migrations
    ADD CONSTRAINT schema_migrations_pkey PRIMARY KEY (version);

ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_digest_key UNIQUE (digest);

ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.throttles
    ADD CONSTRAINT throttles_pkey PRIMARY KEY (digest);

ALTER TABLE ONLY public.tickets
    ADD CONSTRAINT tickets_pkey PRIMARY KEY (digest);

ALTER TABLE ONLY public.tiles
    ADD CONSTRAINT tiles_pkey PRIMARY KEY (log_id, level, "position");

ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_email_key UNIQUE (email);

ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.verifications
    ADD CONSTRAINT verifications_pkey PRIMARY KEY (log_id);

CREATE INDEX actors_by_email ON public.actors USING btree (log_id, folded_email);

CREATE INDEX actors_by_id ON public.actors USING btree (log_id, actor_id);

CREATE INDEX api_keys_by_project ON public.api_keys USING btree (project_id);

CREATE INDEX destinations_by_project ON public.destinations USING btree (project_id);

CREATE INDEX events_by_actor_key ON public.events USING btree (actor_key, occurred_at, seq, organization_key, kind_key) WHERE (actor_key <> 0);

CREATE INDEX events_by_address_key ON public.events USING btree (address_key, occurred_at, seq) WHERE (address_key <> 0);

CREATE INDEX events_by_id ON public.events USING btree (id);

CREATE INDEX events_by_kind_key ON public.events USING btree (kind_key, occurred_at, seq) WHERE (kind_key <> 0);

CREATE INDEX events_by_organization_key ON public.events USING btree (organization_key, occurred_at, seq, kind_key) WHERE (organization_key <> 0);

CREATE INDEX events_by_replay_key ON public.events USING btree (replay_key, occurred_at, seq) WHERE (replay_key <> 0);

CREATE INDEX events_by_target_key ON public.events USING btree (target_key, occurred_at, seq) WHERE (target_key <> 0);

CREATE INDEX events_by_time ON public.events USING btree (log_id, occurred_at, seq) WHERE (occurred_at <> '9223372036854775807'::bigint);

CREATE INDEX members_by_user ON public.members USING btree (user_id);

CREATE INDEX mentions_by_mention_key ON public.mentions USING btree (mention_key, occurred_at, seq) WHERE (mention_key <> 0);

CREATE INDEX retries_by_due_time ON public.retries USING btree (destination_id, due_at) WHERE (due_at IS NOT NULL);

CREATE INDEX sessions_by_user ON public.sessions USING btree (user_id);

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);

ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT attempts_destination_id_fkey FOREIGN KEY (destination_id) REFERENCES public.destinations(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.destinations
    ADD CONSTRAINT destinations_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);

ALTER TABLE ONLY public.known_origins
    ADD CONSTRAINT known_origins_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_project_id_fkey FOREIGN KEY (project_id) REFERENCES public.projects(id);

ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.retries
    ADD CONSTRAINT retries_destination_id_fkey FOREIGN KEY (destination_id) REFERENCES public.destinations(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.tickets
    ADD CONSTRAINT tickets_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;

