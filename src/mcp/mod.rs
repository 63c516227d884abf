//! The Model Context Protocol, for coding agents.
//!
//! `transport` carries lines of JSON, and `catalog` describes the tools. `tools`, `findings` and
//! `suggest` answer the calls, from shared `values`, and `paging` cuts each answer to size.
//!
//! Every call first checks the whole project for changes, so there is no watcher. No tool writes
//! anything.

mod catalog;
mod findings;
mod paging;
mod suggest;
mod tools;
mod transport;
mod values;

use std::sync::{Arc, Mutex, PoisonError};

use rmcp::model::{
    CallToolRequestParams, CallToolResponse, CallToolResult, Implementation, ListToolsResult,
    PaginatedRequestParams, ServerCapabilities, ServerConfig,
};
use rmcp::service::{RequestContext, ServerInitializeError};
use rmcp::{ErrorData, RoleServer, ServerHandler, ServiceExt};
use serde_json::json;

use crate::config::flags::{GateFlags, ProjectFlags};
use crate::model::{Diagnostic, Result};
use catalog::{INSTRUCTIONS, TOOLS};
use tools::Tools;
use transport::LineTransport;

#[derive(Clone)]
struct McpServer(Arc<Mutex<Tools>>);

// @req SCS-AGENT-001, SCS-EDIT-004
pub fn serve(flags: ProjectFlags, gates: GateFlags) -> Result<()> {
    let server = McpServer(Arc::new(Mutex::new(Tools::new(flags, gates)?)));
    let lines = LineTransport::of_standard_input();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build();
    runtime.map_err(Diagnostic::new)?.block_on(async {
        loop {
            match server.clone().serve(lines.clone()).await {
                Ok(session) => return session.waiting().await.map(drop).map_err(Diagnostic::new),
                Err(ServerInitializeError::ConnectionClosed(_)) => return Ok(()),
                Err(error @ ServerInitializeError::TransportError { .. }) => {
                    return Err(Diagnostic::new(error));
                }
                // A message in the wrong order ends rmcp's handshake. The client may still start a
                // new one.
                Err(_) => {}
            }
        }
    })?;
    Ok(())
}

impl ServerHandler for McpServer {
    fn get_info(&self) -> ServerConfig {
        ServerConfig::new(ServerCapabilities::builder().enable_tools().build())
            .with_server_info(Implementation::new(
                env!("CARGO_PKG_NAME"),
                env!("CARGO_PKG_VERSION"),
            ))
            .with_instructions(INSTRUCTIONS)
    }

    async fn list_tools(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListToolsResult, ErrorData> {
        Ok(ListToolsResult::with_all_items(
            TOOLS.iter().map(catalog::ToolDefinition::describe).collect(),
        ))
    }

    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        _: RequestContext<RoleServer>,
    ) -> Result<CallToolResponse, ErrorData> {
        let tool = TOOLS.iter().find(|tool| tool.name == request.name).ok_or_else(|| {
            ErrorData::invalid_params(format!("there is no tool {}", request.name), None)
        })?;
        let mut tools = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let answer = tool.call(&mut tools, request.arguments.unwrap_or_default());
        Ok(CallToolResponse::Complete(match answer {
            Ok(answer) => CallToolResult::structured(answer),
            Err(tools::ToolError(error)) => {
                CallToolResult::structured_error(json!({ "error": error }))
            }
        }))
    }
}
